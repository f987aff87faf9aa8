#pragma once

#include "law/rationals.hpp"

namespace paretosum::detail::delay {

/// t = cell * width + offset, exactly, with 0 <= offset < width. A width of 0 stands for an infinite one.
struct Position {
  unsigned long cell = 0;
  Rational offset;

  /// For t >= 0, in a cell whose number fits.
  Position(const Rational& width, const Rational& t) : offset(t) {
    if (width == 0 || t < width) return;
    cell = Integer(t.get_num() * width.get_den() / (t.get_den() * width.get_num())).get_ui();
    offset -= width * cell;
  }
};

}  // namespace paretosum::detail::delay
