#pragma once

#include <cstdint>

#include "law/standard_law.hpp"

namespace paretosum::detail::delay {

/// t = cell * L + offset, exactly, with 0 <= offset < L.
struct Position {
  std::uint64_t cell = 0;
  Rational offset;

  Position(const StandardLaw& law, const Rational& t) : offset(t) {
    if (!law.term.is_bounded() || t < law.term.cell_width) return;
    const Rational& width = law.term.cell_width;
    cell = Integer(t.get_num() * width.get_den() / (t.get_den() * width.get_num())).get_ui();
    offset -= width * cell;
  }
};

}  // namespace paretosum::detail::delay
