#pragma once

#include <cstddef>
#include <cstdint>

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
  Span span = Span::cells;
  double log2_length = 0;
  /// For Span::tail: the offset by which every level should have forgotten its start.
  double log2_settled = 0;
  /// The cells that the table holds.
  std::uint64_t first_cell = 0, last_cell = 0;
  /// Otherwise it holds only the panels around the point that it is made for.
  bool keeps_all_panels = true;
  /// For Span::cells: about this share of each level's cells is solved from 0, and the rest from the top.
  double rightward_share = 1;
  slong precision = 2;
  /// Over half a panel, the homogeneous solution changes by at most about this many factors of e.
  double stiffness = 1;
  /// See PanelFunction.
  std::size_t pieces = 1;
};

}  // namespace paretosum::detail::delay
