#pragma once

#include <string>
#include <vector>

#include "paretosum/parameters.hpp"

namespace paretosum::io {

/// What the user's options say about a file, each as it was typed. An empty text says nothing.
struct ReadOptions {
  /// These stand in for cells that are absent or empty.
  LawCells law{};
  std::string quantity{};
  Inputs inputs = Inputs::exact;

  /// Of --column, such as `value=mine`, and of --ignore-column.
  std::vector<std::string> columns{}, ignored_columns{};
  /// Of --decimal-mark and --as.
  std::string decimal_mark{}, family{};

  /// The caller picks rows by the law's options, so it is no news that a cell differs from them.
  bool selects_rows = false;
  /// A heading that --column names may be in another file. See require_chosen_columns.
  bool one_of_several = false;
};

/// Throws InputError for a bad --column, --ignore-column, --decimal-mark or --as.
void validate(const ReadOptions& options);

/// What --as takes.
std::vector<std::string_view> family_names();

}  // namespace paretosum::io
