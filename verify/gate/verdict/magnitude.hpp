#pragma once

#include <cmath>
#include <limits>
#include <string>

namespace paretosum::gate {

/// A size for reports, kept as its logarithm because errors reach far beyond the range of a double.
/// No verdict depends on one.
struct Magnitude {
  double log10 = -std::numeric_limits<double>::infinity();

  static Magnitude infinite() { return {std::numeric_limits<double>::infinity()}; }
  static Magnitude not_a_number() { return {std::numeric_limits<double>::quiet_NaN()}; }

  [[nodiscard]] bool is_zero() const { return std::isinf(log10) && log10 < 0; }
  [[nodiscard]] bool is_finite() const { return std::isfinite(log10) || is_zero(); }

  /// NaN is the largest.
  friend bool operator<(Magnitude a, Magnitude b) {
    return std::isnan(b.log10) ? !std::isnan(a.log10) : a.log10 < b.log10;
  }
};

/// `1.23e-01`, `0`, `inf` or `nan`.
std::string to_string(Magnitude size, int digits = 3);

}  // namespace paretosum::gate
