#include "io/cases/row.hpp"

#include <fmt/core.h>

#include "paretosum/errors.hpp"

namespace paretosum::io {

bool Slot::holds_words() const {
  if (parameter() != nullptr) return parameter()->kind == ParameterInfo::Kind::word;
  return *this == Column::quantity || *this == Column::inputs;
}

std::string_view name(Slot slot) {
  static constexpr std::array names{"quantity", "x", "inputs", "value", "binary64"};
  return slot.parameter() != nullptr ? slot.parameter()->name : names.at(slot.index - parameter_count);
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

Place Row::place(Slot slot) const {
  const Cell& cell = (*this)[slot];
  return cell.kind == Cell::Kind::absent ? place() : Place{file, cell.line, cell.column};
}

}  // namespace paretosum::io
