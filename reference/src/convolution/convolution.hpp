#pragma once

#include <limits>
#include <memory>

#include "ball/real.hpp"
#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail {

/// The method of convolution: by the delay equation or on a lattice, whichever is quicker. It keeps its
/// set-up, and is safe to share between threads.
class Convolution {
 public:
  /// Cheap: set-up waits for the first call that needs it.
  explicit Convolution(const StandardLaw& law);
  Convolution(const Convolution&) = delete;
  Convolution& operator=(const Convolution&) = delete;
  ~Convolution();

  /// A ball that contains the value at t, for t inside the support and bits >= 2. It has a relative accuracy
  /// of `bits`. Throws NotCertified, early, where the work is out of reach.
  [[nodiscard]] Real enclose(Primitive primitive, const Rational& t, slong bits, const Stop& stop = {}) const;

  /// Rough seconds for `points` calls like this one, set-up included. Infinite where out of reach.
  /// Where `rival`, or the delay equation, leaves no time to plan a lattice, the answer may be too large.
  [[nodiscard]] double cost(Primitive primitive, const Rational& t, slong bits, std::uint64_t points,
                            double rival = std::numeric_limits<double>::infinity()) const;

  /// Whether this is in reach, and quick enough to run unasked as a second opinion: a few seconds at 30
  /// digits. Like the reach, it does not depend on the set-up already done.
  [[nodiscard]] bool is_routine(Primitive primitive, const Rational& t, slong bits) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace paretosum::detail
