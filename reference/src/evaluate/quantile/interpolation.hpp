#pragma once

#include <optional>
#include <vector>

#include "ball/real.hpp"

namespace paretosum::detail {

struct InterpolationNode {
  Real x, y;
};

/// Proves nothing.
struct InterpolatedRoot {
  Real x;
  /// log2 |dx / dy|.
  double log2_slope = 0;
};

/// Where y is likely to vanish, by inverse interpolation in Newton's form. The nodes come best first, and are
/// used for as long as each adds a smaller term that is not lost in their radii. Empty if two do not do so.
std::optional<InterpolatedRoot> interpolate_root(const std::vector<InterpolationNode>& nodes);

}  // namespace paretosum::detail
