#pragma once

#include <functional>
#include <optional>
#include <string>

#include "io/cases/options.hpp"
#include "paretosum/stop.hpp"
#include "table/make/shard.hpp"

namespace paretosum::table {

struct TableOptions {
  /// A spec if it ends in .toml, and else a cases file.
  std::string source{};
  std::string output = "-";
  /// Each overrides the spec's own. For cases they default to 30 and exact, and a row's `inputs` wins.
  std::optional<int> digits{};
  std::optional<Inputs> inputs{};
  /// For a cases file. Its `inputs` is not used.
  io::ReadOptions reading{};
  Method method = Method::both;
  std::optional<Shard> shard{};
  /// By default, for a spec. The result goes in the manifest, so a stream has no check.
  std::optional<bool> monte_carlo{};
  int threads = 1;
  Stop stop{};
  /// Takes remarks for the user.
  std::function<void(const std::string&)> tell = [](const std::string& /*remark*/) {};
};

bool is_spec(const std::string& source);

/// Writes the table and, unless the output is a stream, its manifest. Throws InputError or NotCertified, and
/// then a file is as it was, while a stream that was begun ends in a line that no CSV reader accepts.
void make_table(const TableOptions& options);

}  // namespace paretosum::table
