#pragma once

#include <algorithm>

#include "ball/real.hpp"
#include "gate/verdict/float_format.hpp"
#include "gate/verdict/magnitude.hpp"

namespace paretosum::gate {

using detail::Real;

inline bool certainly_at_most(const Real& a, const Real& b) { return arb_le(a.get(), b.get()) != 0; }
inline bool is_exactly_zero(const Real& x) { return arb_is_zero(x.get()) != 0; }
inline Real power_of_two(long exponent) { return ldexp(Real(1, 2_bits), exponent); }

/// Of the largest absolute value in the ball.
inline Magnitude magnitude(const Real& x) { return {abs(x).upper().log2_estimate() * std::log10(2.0)}; }

/// The exponent of one ulp at an exact `x`: that of the subnormals below the normal range, and without a
/// bound above it.
inline long ulp_exponent(const Real& x, const FloatFormat& format) {
  if (is_exactly_zero(x)) return format.subnormal_exponent();
  const long leading = fmpz_get_si(ARF_EXPREF(arb_midref(x.get()))) - 1;
  return std::max(leading, format.min_exponent) - format.precision + 1;
}

/// The least size that rounds to infinity.
inline Real overflow_threshold(const FloatFormat& format) {
  return ldexp(Real((2L << format.precision) - 1, 64_bits), format.max_exponent - format.precision);
}

}  // namespace paretosum::gate
