#pragma once

#include "gate/summary/report.hpp"
#include "gate/verdict/judge.hpp"

namespace paretosum::gate {

/// An empty path is not given.
struct CheckSettings {
  std::shared_ptr<const Subject> subject{};
  /// A cases file to put to the subject. Without one or a table, it is asked the law at `points`, or
  /// if there are none at the `auto` points.
  std::string cases{};
  std::vector<std::string> points{};
  /// A path, or the name of a table in `shipped_tables`, which is a folder.
  std::string table{}, shipped_tables{};
  /// They fill in the columns that a file lacks, and select the rows of a table.
  io::ReadOptions options{.inputs = Inputs::binary64};
  Policy policy{};
  std::string baseline{}, new_baseline{};
  /// How many rows to list. By default, up to ten that did not pass, or three that did.
  std::optional<std::size_t> worst{};
  /// Whether to gather Report::series, for charts.
  bool wants_series = false;
  /// Gets every row, in the order of law, quantity and x: from any thread, but never from two at once.
  std::function<void(const Finding&)> on_row{};
  Work work{};
};

/// Every file that check() reads, but for the baseline, which it may renew.
std::vector<std::string> input_files(const CheckSettings& settings);

/// Throws InputError for settings or a file that cannot be used, and Stopped.
Report check(const CheckSettings& settings);

}  // namespace paretosum::gate
