#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "ball/real.hpp"

/// Arithmetic for guesses, which bound nothing.
namespace paretosum::detail {

using Wide = long double;
inline constexpr Wide endless = std::numeric_limits<Wide>::infinity();
inline constexpr Wide log_of_two = std::numbers::ln2_v<Wide>;

/// log(e^a + e^b).
inline Wide log_of_sum(Wide a, Wide b) {
  const Wide larger = std::max(a, b);
  const Wide gap = std::min(a, b) - larger;
  return gap > -45 ? larger + std::log1p(std::exp(gap)) : larger;
}

/// log(1 - e^a), for a <= 0.
inline Wide log_of_complement(Wide a) { return a > -1 ? std::log(-std::expm1(a)) : std::log1p(-std::exp(a)); }

/// The z >= 0 beyond which a standard normal law has the mass exp(log_tail), by Newton's method.
inline double normal_deviate(double log_tail) {
  const double log_root_two_pi = std::log(2 * std::numbers::pi) / 2;
  double z = std::sqrt(std::max(0.0, -1.6 * (log_tail + std::numbers::ln2)));
  for (int step = 0; step < 4; ++step) {
    const double log_density = -z * z / 2 - log_root_two_pi;
    const double log_mass =
        z < 30 ? std::log(std::erfc(z / std::numbers::sqrt2) / 2) : log_density - std::log(z + 1 / z);
    z += (log_mass - log_tail) * (z < 30 ? std::exp(log_mass - log_density) : 1 / z);
  }
  return z;
}

inline Wide to_wide(const Real& x) {
  const double size = x.log2_estimate();
  return std::abs(size) < 1000 ? x.estimate()
                               : std::copysign(std::exp2(Wide{size}), x.is_negative() ? -1 : 1);
}

inline double finite_position(Wide position) {
  return std::isfinite(position) ? static_cast<double>(std::clamp(position, -1e18L, 1e18L)) : 0;
}

}  // namespace paretosum::detail
