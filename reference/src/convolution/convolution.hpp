#pragma once

#include <utility>

#include "convolution/delay/delay_equation.hpp"

namespace paretosum::detail {

/// The method of recursive convolution. It keeps its set-up, and is safe to share between threads.
class Convolution {
 public:
  /// Cheap: set-up waits for the first call that needs it.
  explicit Convolution(StandardLaw law) : delay_(std::move(law)) {}

  /// A ball that contains the value at t, for 0 < t < nL and bits >= 2. It has a relative accuracy of `bits`.
  /// Throws NotCertified, early, where the work is out of reach.
  [[nodiscard]] Real enclose(Primitive primitive, const Rational& t, slong bits,
                             const Stop& stop = {}) const {
    return delay_.enclose(primitive, t, bits, stop);
  }

  /// Rough seconds for `points` calls like this one, set-up included. Infinite where out of reach.
  [[nodiscard]] double cost(Primitive primitive, const Rational& t, slong bits, std::uint64_t points) const {
    return delay_.cost(primitive, t, bits, points);
  }

  /// Whether this is in reach, and quick enough to run unasked as a second opinion: a few seconds at 30
  /// digits. Like the reach, it does not depend on the set-up already done.
  [[nodiscard]] bool is_routine(Primitive primitive, const Rational& t, slong bits) const {
    return delay_.is_routine(primitive, t, bits);
  }

 private:
  DelayEquation delay_;
};

}  // namespace paretosum::detail
