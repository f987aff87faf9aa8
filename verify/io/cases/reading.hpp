#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "io/cases/options.hpp"

namespace paretosum::io {

/// How a file was read, for a report. The headings are the user's text.
struct Reading {
  struct Use {
    /// Empty for a file of bare numbers.
    std::string heading{};
    /// Our name of the parameter, the column or the quantity.
    std::string meaning{};

    friend bool operator==(const Use&, const Use&) = default;
  };

  std::string file{};
  std::vector<Use> used{};
  std::vector<std::string> ignored{};
  /// All lines but the header and the rows.
  std::uint64_t skipped_lines = 0;
  /// Whole sentences, safe to print.
  std::vector<std::string> notes{};
  /// Those of ReadOptions::columns whose heading the file lacks.
  std::vector<std::string> absent_choices{};
  FamilyHeadings family_headings{};
};

/// Whole sentences, safe to print: one on the columns and the lines, and then the notes.
std::vector<std::string> in_words(const Reading& reading);

/// For files read as `one_of_several`. Throws InputError if none has a heading that --column names.
void require_chosen_columns(const ReadOptions& options, std::span<const Reading> readings);

}  // namespace paretosum::io
