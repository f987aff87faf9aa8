#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "io/cases/options.hpp"
#include "paretosum/names.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::table {

struct AuditOptions {
  io::ReadOptions reading{};
  Method method = Method::automatic;
  /// Recompute only so many rows, drawn by `seed`.
  std::optional<std::uint64_t> sample{};
  std::uint64_t seed = 1;
  int threads = 1;
  Stop stop{};
  /// Takes each line of the report, as it is found. The last is the verdict.
  std::function<void(const std::string&)> report{};
  /// Takes the account of how the file was read.
  std::function<void(const std::string&)> tell{};
};

/// From best to worst.
enum class AuditVerdict { passed, uncertified, failed };

/// Checks a table against its manifest, if it has one, and against the mathematics.
/// Throws InputError for a file that cannot be opened, or has no manifest and is not a table.
AuditVerdict audit_table(const std::string& path, const AuditOptions& options);

}  // namespace paretosum::table
