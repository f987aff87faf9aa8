#pragma once

#include "inversion/term_transform.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::inversion {

/// One term's law, reweighted by exp(-xz) for a real x.
struct Tilt {
  Real log_mass;  ///< log M(x)
  Real mean, variance;
  /// About the bits that M = A + E loses at x.
  slong cancelled_bits = 0;
};

Tilt tilt_at(TermTransform& transform, const Real& x);

/// The half of the real axis that a path starts from. Each suits its own tail of the sum.
enum class Side { lower_tail, upper_tail };

/// Where a path should start. This is only a choice: any start gives the same integral.
struct Saddle {
  /// Exact: positive for the lower tail, and negative for the upper.
  Real x;
  /// The distance, up from x, over which the integrand falls by a constant factor.
  Real width;
  /// log(exp(xt) M(x)^n)
  Real log_height;
  Tilt tilt;
  /// Whether the sum's spread, more than the pole at 0, sets the width.
  bool is_bell_shaped = false;
};

Saddle find_saddle(TermTransform& transform, const Rational& t, Side side, const Stop& stop);

/// The bits kept in each corner of a path.
inline constexpr slong corner_bits = 96;

}  // namespace paretosum::detail::inversion
