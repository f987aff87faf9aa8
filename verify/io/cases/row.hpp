#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace paretosum::io {

/// The columns that we read, in the order of a golden table.
enum class Column { model, n, alpha, beta, mu, tau, quantity, x, inputs, value, binary64 };
inline constexpr std::size_t column_count = 11;

std::string_view name(Column column);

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
};

/// One case, with its value if the file has one. A line of a wide file gives a Row for each quantity.
struct Row {
  std::shared_ptr<const std::string> file{};
  std::uint64_t line = 0;
  std::array<Cell, column_count> cells{};

  [[nodiscard]] const Cell& operator[](Column column) const {
    return cells[static_cast<std::size_t>(column)];
  }
  Cell& operator[](Column column) { return cells[static_cast<std::size_t>(column)]; }

  [[nodiscard]] Place place() const { return {file, line, 0}; }
  /// The cell's place, or the row's where the cell is absent.
  [[nodiscard]] Place place(Column column) const;
};

}  // namespace paretosum::io
