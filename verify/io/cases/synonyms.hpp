#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/cases/row.hpp"

namespace paretosum::io {

struct ColumnMeaning {
  Column column;
  /// Set, with Column::value, for a column named after a quantity.
  std::string_view quantity{};
  /// A vague name, such as `p` or `result`, counts only if no better one is there.
  bool vague = false;
};

std::optional<ColumnMeaning> column_meaning(std::string_view heading);

/// Our name for the model, quantity or kind of inputs `text`; or `text` itself if we know none.
std::string_view canonical_word(Column column, std::string_view text);

}  // namespace paretosum::io
