#pragma once

#include <memory>
#include <optional>

#include "ball/real.hpp"
#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail {

/// Convolution one term at a time, by a delay equation. It keeps its set-up, and is safe to share between
/// threads.
class DelayEquation {
 public:
  /// Cheap: set-up waits for the first call that needs it.
  explicit DelayEquation(StandardLaw law);
  DelayEquation(const DelayEquation&) = delete;
  DelayEquation& operator=(const DelayEquation&) = delete;
  ~DelayEquation();

  /// A ball that contains the value at t, for t inside the support and bits >= 2. It has a relative accuracy
  /// of `bits`. Throws NotCertified, early, where the work is out of reach.
  [[nodiscard]] Real enclose(Primitive primitive, const Rational& t, slong bits, const Stop& stop = {}) const;

  /// The same from a table that is already made, if one has it.
  [[nodiscard]] std::optional<Real> at_hand(Primitive primitive, const Rational& t, slong bits,
                                            const Stop& stop) const;

  /// Rough seconds for `points` calls like this one, set-up included. Infinite where out of reach.
  [[nodiscard]] double cost(Primitive primitive, const Rational& t, slong bits, std::uint64_t points) const;

  /// Whether this is in reach, and quick enough to run unasked as a second opinion: a few seconds at 30
  /// digits. Like the reach, it does not depend on the set-up already done.
  [[nodiscard]] bool is_routine(Primitive primitive, const Rational& t, slong bits) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace paretosum::detail
