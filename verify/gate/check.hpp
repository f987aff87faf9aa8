#pragma once

#include "gate/summary/report.hpp"
#include "gate/verdict/judge.hpp"

namespace paretosum::gate {

/// An empty path or command is not given.
struct CheckSettings {
  /// The results; or, with a command, the cases to put to it.
  std::string file{};
  /// A path, or the name of a shipped table.
  std::string table{};
  Subject subject{};
  /// They fill in the columns that a file lacks, and select the rows of a table.
  io::CaseDefaults options{};
  Policy policy{};
  std::string baseline{}, new_baseline{};
  /// How many rows to list. By default, up to ten that did not pass, or three that did.
  std::optional<std::size_t> worst{};
  bool wants_series = false;
  Work work{};
};

/// Throws InputError for a file that cannot be used, and Stopped.
Report check(const CheckSettings& settings);

}  // namespace paretosum::gate
