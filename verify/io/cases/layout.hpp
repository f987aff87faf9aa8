#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "io/cases/hints.hpp"
#include "io/cases/reading.hpp"
#include "io/cases/record.hpp"
#include "io/cases/vocabulary.hpp"
#include "paretosum/quantities.hpp"

namespace paretosum::io {

enum class Contents {
  /// Needs `x`, but for moments. Columns of values are ignored, like all that we do not know.
  cases,
  /// Values to be checked. Needs `value`, or columns named after quantities. A file of one number a line
  /// gives
  /// rows that have only a value, so the caller checks has(Column::x).
  results,
  /// The same, but the values are those to check against: a golden table or a baseline.
  table,
};

/// Which field of a record holds what.
struct Layout {
  struct Used {
    std::size_t field;
    Meaning meaning;
    /// Its heading is one of the family's own.
    bool in_family = false;

    /// Whether it holds the values of a quantity with such an argument.
    [[nodiscard]] bool takes(QuantityInfo::Argument argument) const {
      return meaning.quantity && info(*meaning.quantity).argument == argument;
    }
  };
  struct Unused {
    std::size_t field;
    Hint hint;
  };

  /// All but the values.
  std::array<std::optional<Used>, Slot::count> slots{};
  /// One, or in a wide file one for each quantity: in the order of Quantity, so that the order of columns
  /// changes no report.
  std::vector<Used> values{};
  /// In a wide file such as `x,cdf,q,ppf`, the points of the quantities that take a probability.
  std::optional<Used> probabilities{};
  std::vector<Unused> unused{};
  /// Those unused fields that may be the values, and those that may be parameters.
  std::vector<Unused> rivals{}, suspects{};

  [[nodiscard]] const std::optional<Used>& operator[](Slot slot) const { return slots.at(slot.index); }
  [[nodiscard]] bool is_wide() const { return !values.empty() && values.front().meaning.quantity; }
};

/// Adds to `reading` what it does with each column. Throws InputError where two columns mean the same, or one
/// that `contents` needs is missing.
Layout make_layout(const Header& header, Contents contents, const Vocabulary& vocabulary, Reading& reading);

/// Adds `item` unless it is there. A file whose every row has new names cannot make the list grow for ever.
template <class Item>
void add_once(std::vector<Item>& items, const Item& item) {
  constexpr std::size_t most_items = 1000;
  if (items.size() < most_items && std::ranges::find(items, item) == items.end()) items.push_back(item);
}

}  // namespace paretosum::io
