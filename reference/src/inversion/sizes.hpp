#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ball/complex.hpp"

// Small tools for choosing precisions and steps. Nothing that they return is a bound.
namespace paretosum::detail::inversion {

inline constexpr double nats_per_bit = std::numbers::ln2;
inline constexpr double half_turn = std::numbers::pi;
/// Enough for a bound that may be loose by a part in a million.
inline constexpr slong bound_bits = 40;

/// A count of bits, from an estimate that may be negative, infinite or NaN.
inline slong whole_bits(double bits) {
  return bits > 0 ? static_cast<slong>(std::ceil(std::min(bits, 1e15))) : 0;
}

inline slong round_up(slong value, slong multiple) { return (value + multiple - 1) / multiple * multiple; }

inline double log2_of(std::uint64_t value) { return std::log2(static_cast<double>(value)); }

/// An exact ball near 2^exponent.
inline Real near_power_of_two(double exponent, slong precision) {
  const double whole = std::floor(exponent);
  return ldexp(Real(static_cast<double>(static_cast<float>(std::exp2(exponent - whole))), precision),
               static_cast<slong>(whole));
}

/// Rough seconds for one product of real balls.
inline double product_seconds(slong precision) {
  return 6e-8 + 2.2e-9 * std::pow(static_cast<double>(precision) / 64, 1.65);
}

}  // namespace paretosum::detail::inversion
