#pragma once

#include <cmath>
#include <limits>

#include "paretosum/stop.hpp"

namespace paretosum::detail::lattice {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Estimated seconds to multiply lattices with `length` weights between them, of `bits` bits each.
inline double product_seconds(double length, double bits) {
  const double limbs = length * (2 * bits + 20) / 64;
  return 8e-9 * limbs * std::log2(2 + limbs) + 1e-7 * length;
}

/// Estimated seconds to evaluate a density once.
inline double density_seconds(double bits) { return 1.5e-6 + 2.4e-6 * std::pow(bits / 256, 1.7); }

/// Ends work that is stopped, or that outgrows its plan. It counts estimates, so that the outcome does not
/// depend on the machine's load.
class Work {
 public:
  explicit Work(Stop stop = {}, double most_seconds = infinity) : stop_(stop), left_(most_seconds) {}

  /// Called before the work is done.
  void spend(double seconds) {
    stop_.check();
    left_ -= seconds;
    if (!(left_ >= 0)) refuse();
  }

  [[noreturn]] static void refuse() {
    throw NotCertified("this value is beyond the reach of convolution: its lattice grew too long");
  }

 private:
  Stop stop_;
  double left_;
};

}  // namespace paretosum::detail::lattice
