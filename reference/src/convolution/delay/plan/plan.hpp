#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "ball/flint.hpp"
#include "law/standard_law.hpp"

namespace paretosum::detail::delay {

/// Which part of each cell the mesh covers.
enum class Span {
  bottom,  ///< from 0 to about 2^log2_length, in the first cell alone
  tail,    ///< the same, but each level starts as late as it can
  top,     ///< about the last 2^log2_length of each level's last cell
  cells,   ///< whole cells
};

/// How to make a table. Its choices affect the time and the width of the result, never its truth.
struct Plan {
  Primitive primitive = Primitive::cdf;
  /// n, or where a random count or the number of censored terms below the bound is cut off.
  unsigned long levels = 1;
  Span span = Span::cells;
  double log2_length = 0;
  /// For Span::tail: the offset by which every level should have forgotten its start.
  double log2_settled = 0;
  /// The table serves the t of these cells, which here are L + offset wide. Where n is cut off, they
  /// are counted from (n - levels) L.
  unsigned long first_cell = 0, last_cell = 0;
  /// Otherwise it holds only the panels around the point that it is made for.
  bool keeps_all_panels = true;
  /// For Span::cells: about this share of each level's cells is solved from 0, and the rest from the top.
  /// At 0, all are solved from the top.
  double rightward_share = 1;
  slong precision = 2;
  /// Over half a panel, the homogeneous solution changes by at most about this many factors of e.
  double stiffness = 1;
  /// See PanelFunction.
  std::size_t pieces = 1;
  /// For a random count: the cut is made for so many bits at 2^log2_point, with this tilt. See CountTail.
  slong bits = 2;
  double log2_point = 0, log2_tilt = 0;
  /// Unlikely counts need fewer bits: so many fewer, in each of these equal stages of the levels.
  std::array<int, 16> bits_spared{};

  [[nodiscard]] std::size_t stage_of(unsigned long level) const {
    return (level - 1) * bits_spared.size() / levels;
  }
  [[nodiscard]] slong precision_in(std::size_t stage) const {
    return std::max<slong>(2, precision - bits_spared.at(stage));
  }
};

}  // namespace paretosum::detail::delay
