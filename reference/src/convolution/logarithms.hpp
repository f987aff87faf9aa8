#pragma once

#include <cmath>
#include <numbers>
#include <utility>

#include "paretosum/number.hpp"

// Sizes of any magnitude, as base-2 logarithms in doubles: for choosing parameters, never for bounds.

namespace paretosum::detail::convolution {

/// Minus infinity at 0.
inline double log2_of(const Integer& x) {
  long exponent = 0;
  const double fraction = mpz_get_d_2exp(&exponent, x.get_mpz_t());
  return static_cast<double>(exponent) + std::log2(std::abs(fraction));
}

inline double log2_of(const Rational& x) { return log2_of(x.get_num()) - log2_of(x.get_den()); }

/// log2(2^a + 2^b).
inline double log2_sum(double a, double b) {
  if (a < b) std::swap(a, b);
  return std::isinf(a) ? a : a + std::log2(1 + std::exp2(b - a));
}

/// log2(2^a - 2^b), for a > b.
inline double log2_difference(double a, double b) { return a + std::log2(1 - std::exp2(b - a)); }

/// log2 log(1 + x), from log2 x.
inline double log2_log1p(double log2_x) {
  return log2_x < -30 ? log2_x : std::log2(std::numbers::ln2 * log2_sum(log2_x, 0));
}

}  // namespace paretosum::detail::convolution
