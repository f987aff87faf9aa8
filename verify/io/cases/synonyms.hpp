#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/cases/row.hpp"
#include "paretosum/quantities.hpp"

namespace paretosum::io {

/// How good a heading's claim is, best first. One counts only if no better one is there.
enum class Rank { chosen, family, clear, vague, last_resort };

struct Meaning {
  Slot slot;
  Rank rank = Rank::clear;
  /// Set, with Column::value, for a column named after a quantity.
  std::optional<Quantity> quantity{};
};

/// By our own names and their synonyms.
std::optional<Meaning> column_meaning(std::string_view heading);

/// Lower case, without punctuation or a final `(x)`.
std::string plain_name(std::string_view text);
/// Whether `names`, each of which has a space on both sides, has this plain name.
bool is_among(std::string_view name, std::string_view names);

std::optional<Quantity> quantity_named(std::string_view text);

/// Whether `text` names a distribution of counts, even if misspelt or not one of ours.
bool resembles_count(std::string_view text);

/// Our name for the model, count, quantity or kind of inputs `text`; or `text` itself if we know none.
std::string_view canonical_word(Slot slot, std::string_view text);
inline std::string_view canonical_quantity(std::string_view text) {
  return canonical_word(Column::quantity, text);
}

}  // namespace paretosum::io
