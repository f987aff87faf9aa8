#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "paretosum/parameters.hpp"

namespace paretosum::io {

/// The columns that we read besides the law's parameters, in the order of a golden table.
enum class Column { quantity, x, inputs, value, binary64 };

/// A parameter or a Column: anything that a cell can hold.
struct Slot {
  static constexpr std::size_t count = parameter_count + static_cast<std::size_t>(Column::binary64) + 1;
  std::size_t index;

  constexpr explicit Slot(std::size_t position) : index(position) {}
  // NOLINTNEXTLINE(*-explicit-*)
  constexpr Slot(Parameter given) : index(static_cast<std::size_t>(given)) {}
  // NOLINTNEXTLINE(*-explicit-*)
  constexpr Slot(Column column) : index(parameter_count + static_cast<std::size_t>(column)) {}

  /// Null for a Column.
  [[nodiscard]] const ParameterInfo* parameter() const {
    return index < parameter_count ? &parameters()[index] : nullptr;
  }
  [[nodiscard]] bool holds_words() const;
  friend bool operator==(Slot, Slot) = default;
};

std::string_view name(Slot slot);

/// Where something stands in a file. Both count from 1; a column of 0 is the whole line.
struct Place {
  std::shared_ptr<const std::string> file{};
  std::uint64_t line = 0;
  /// The field's number in a delimited file, and the byte's in JSON.
  std::uint64_t column = 0;
};

/// `results.csv, line 3, column 2`
std::string to_string(const Place& place);

/// Throws an InputError of `place`, a colon and `problem`.
[[noreturn]] void fail_at(const Place& place, std::string_view problem);

struct Cell {
  enum class Kind {
    /// The file has no such column.
    absent,
    /// Nothing is written there, which is also how pandas saves NaN.
    empty,
    /// NaN, NA, null, #NUM! and the like. `text` is as saved.
    nan,
    /// `text` is in the syntax of parse_number, and may be `inf` or `-inf`.
    number,
    /// A model, a quantity or a kind of inputs: the canonical name if we know it, else as saved.
    word,
  };

  Kind kind = Kind::absent;
  std::string text{};
  std::uint64_t line = 0, column = 0;
  /// The significant digits of a decimal as saved, trailing zeros included: 3 for `0.0120`.
  /// 0 for zero, a fraction, a hexadecimal float and an infinity.
  int digits = 0;
  /// The power of ten of the last of those digits: -4 for `0.0120`.
  std::int64_t last_place = 0;
  /// Its heading is one of the family's own, so it has that library's meaning.
  bool in_family = false;
};

/// One case, with its value if the file has one. A line of a wide file gives a Row for each quantity.
struct Row {
  std::shared_ptr<const std::string> file{};
  std::uint64_t line = 0;
  std::array<Cell, Slot::count> cells{};

  [[nodiscard]] const Cell& operator[](Slot slot) const { return cells[slot.index]; }
  Cell& operator[](Slot slot) { return cells[slot.index]; }

  [[nodiscard]] Place place() const { return {file, line, 0}; }
  /// The cell's place, or the row's where the cell is absent.
  [[nodiscard]] Place place(Slot slot) const;
};

}  // namespace paretosum::io
