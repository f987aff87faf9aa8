#pragma once

#include <limits>

#include "inversion/sizes.hpp"

// The costs of shared contours, for choosing among them.
namespace paretosum::detail::inversion {

/// Rough seconds. Out of reach, unless set.
struct Effort {
  /// For what nearby points share, and for each of them.
  double set_up = std::numeric_limits<double>::infinity(), each = 0;

  [[nodiscard]] double of(double points) const { return set_up + each * points; }
};

/// Rough seconds for one value of the Lomax transform, and for one complex exponential.
inline double lomax_seconds(slong precision) {
  return (200 + 0.7 * static_cast<double>(precision)) * product_seconds(precision);
}
inline double exponential_seconds(slong precision) { return 45 * product_seconds(precision); }

/// Each cache of shared contours is emptied when it would pass this size.
inline constexpr double cache_bytes = 12e6;

inline double bytes_of_balls(slong count, slong precision) {
  return static_cast<double>(count) * (64 + static_cast<double>(precision) / 8);
}

}  // namespace paretosum::detail::inversion
