#pragma once

#include <memory>

#include "ball/real.hpp"
#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail {

/// The method of inversion of the characteristic function. It keeps its set-up, and is safe to share between
/// threads.
class Inversion {
 public:
  /// Cheap: set-up waits for the first call that needs it.
  explicit Inversion(StandardLaw law);
  Inversion(const Inversion&) = delete;
  Inversion& operator=(const Inversion&) = delete;
  ~Inversion();

  /// A ball that contains the value at t, for t inside the support and bits >= 2. It aims at a relative
  /// accuracy of `bits`, and the caller checks what it got. Throws NotCertified, early, where the work is out
  /// of reach.
  [[nodiscard]] Real enclose(Primitive primitive, const Rational& t, slong bits, const Stop& stop = {}) const;

  /// The same for the cdf from a contour right of 0, or the sf from one left of it. Neither is then 1 less
  /// the other, so that their sum is a check.
  [[nodiscard]] Real enclose_directly(Primitive tail, const Rational& t, slong bits,
                                      const Stop& stop = {}) const;

  /// Rough seconds for `points` calls like this one, set-up included. Infinite where out of reach.
  [[nodiscard]] double cost(Primitive primitive, const Rational& t, slong bits, std::uint64_t points) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace paretosum::detail
