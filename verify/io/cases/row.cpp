#include "io/cases/row.hpp"

#include <fmt/core.h>

#include "paretosum/errors.hpp"

namespace paretosum::io {

std::string_view name(Column column) {
  static constexpr std::array<std::string_view, column_count> names{
      "model", "n", "alpha", "beta", "mu", "tau", "quantity", "x", "inputs", "value", "binary64"};
  return names.at(static_cast<std::size_t>(column));
}

std::string to_string(const Place& place) {
  std::string text = place.file ? *place.file : "input";
  if (place.line != 0) text += fmt::format(", line {}", place.line);
  if (place.column != 0) text += fmt::format(", column {}", place.column);
  return text;
}

void fail_at(const Place& place, std::string_view problem) {
  throw InputError(fmt::format("{}: {}", to_string(place), problem));
}

Place Row::place(Column column) const {
  const Cell& cell = (*this)[column];
  return cell.kind == Cell::Kind::absent ? place() : Place{file, cell.line, cell.column};
}

}  // namespace paretosum::io
