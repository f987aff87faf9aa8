#pragma once

#include <cmath>
#include <numbers>
#include <utility>

#include "law/rationals.hpp"

// Sizes of any magnitude, as base-2 logarithms in doubles: for choosing parameters, never for bounds.

namespace paretosum::detail::delay {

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

}  // namespace paretosum::detail::delay
