#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <random>

#include "paretosum/number.hpp"

namespace paretosum::testing {

/// `usual`, scaled by PARETOSUM_TEST_MULTIPLIER.
inline int trials(int usual) {
  const char* scale = std::getenv("PARETOSUM_TEST_MULTIPLIER");
  return std::max(1, static_cast<int>(usual * (scale != nullptr ? std::strtod(scale, nullptr) : 1.0)));
}

/// Draws for one trial of a property test. PARETOSUM_TEST_SEED picks another family of trials.
class Draws {
 public:
  explicit Draws(int trial) {
    const char* family = std::getenv("PARETOSUM_TEST_SEED");
    engine_.seed((family != nullptr ? std::strtoull(family, nullptr, 10) << 32U : 0) + trial);
  }

  /// From `low` to `high`, both included.
  long integer(long low, long high) { return low + static_cast<long>(engine_() % (high - low + 1)); }
  double uniform() { return std::ldexp(static_cast<double>(engine_() >> 11U), -53); }
  /// Strictly between 0 and 1, and seldom dyadic.
  Rational fraction() { return Rational(integer(1, 9999)) / 10000; }
  /// Roughly log-uniform between `low` and `high`.
  Rational log_uniform(double low, double high) {
    const double value = low * std::pow(high / low, uniform());
    const double unit = std::ldexp(1.0, std::ilogb(value));
    return Rational(unit) * static_cast<long>(value / unit * 1000) / 1000;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace paretosum::testing
