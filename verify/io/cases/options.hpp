#pragma once

#include <map>
#include <string>
#include <vector>

#include "paretosum/parameters.hpp"

namespace paretosum::io {

/// The headings that have a family's meaning, by the cell that each fills.
using FamilyHeadings = std::map<Parameter, std::string>;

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

  /// `inputs` is the user's choice, and not a default.
  bool inputs_were_given = false;
  /// tau was given as --limit.
  bool tau_is_limit = false;
  /// The caller picks rows by the law's options, so it is no news that a cell differs from them.
  bool selects_rows = false;
  /// A heading that --column names may be in another file. See require_chosen_columns.
  bool one_of_several = false;
  /// `law` comes from a case that was read, so it has our meaning whatever the family.
  bool law_was_read = false;
  /// Those of the cases file, under which a command gets these parameters.
  FamilyHeadings family_headings{};
};

inline constexpr std::string_view question_of_limit =
    "beside a deductible, is it the bound from the ground up, or the width of the layer? Give --tau or "
    "--cover";

/// Throws InputError for a bad --column, --ignore-column, --decimal-mark or --as.
void validate(const ReadOptions& options);

/// What --as takes.
std::vector<std::string_view> family_names();

}  // namespace paretosum::io
