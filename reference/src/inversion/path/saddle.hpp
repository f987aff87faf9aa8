#pragma once

#include "inversion/path/sum_transform.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::inversion {

/// One term's law, without its offset, reweighted by exp(-xz) for a real x.
struct Tilt {
  Real log_mass;  ///< log M(x)
  Real mean, variance;
  /// About the bits that M = A + E loses at x.
  slong cancelled_bits = 0;
};

/// Sharp enough for a sum of 2^log2_terms terms.
Tilt tilt_at(TermTransform& transform, const Real& x, double log2_terms);

/// The half of the real axis that a path starts from. Each suits its own tail of the sum.
enum class Side { lower_tail, upper_tail };

/// Where a path should start. This is only a choice: any start gives the same integral.
struct Saddle {
  /// Exact: positive for the lower tail, and negative for the upper.
  Real x;
  /// The distance, up from x, over which the integrand falls by a constant factor.
  Real width;
  /// The log of exp(xt) times the sum's transform, and that of the share of it that is not P(N = 0).
  Real log_height, log_share;
  Tilt tilt;
  /// The mean of the tilted count.
  Real terms;
  /// About the log2 of the factor by which the count magnifies an error in M.
  double log2_terms = 0;
  /// Whether the sum's spread, more than the pole at 0, sets the width.
  bool is_bell_shaped = false;
};

Saddle find_saddle(SumTransform& transform, const Rational& t, Side side, const Stop& stop);

/// The bits kept in each corner of a path.
inline constexpr slong corner_bits = 96;

}  // namespace paretosum::detail::inversion
