#pragma once

#include <optional>

#include "ball/real.hpp"
#include "paretosum/number.hpp"

namespace paretosum::detail {

/// What is known of a value.
struct Estimate {
  /// Contains the value, unless `exact` is set.
  Real ball{};
  std::optional<Number> exact{};
  /// Strict bounds. They decide a rounding when the value is a tie plus something too small to compute.
  std::optional<Rational> above{}, below{};

  /// Records the value, which must be in the ball: else it throws Disagreement.
  void settle(const Rational& value);
  /// Narrows the ball to its part in `other`, which it must overlap: else it throws Disagreement.
  void intersect(const Real& other);
};

/// base + offset, at a precision that keeps every bit of a small offset that a double could show.
Real offset_from(const Rational& base, const Real& offset);

/// One value, to any accuracy.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// Aims at a relative accuracy of `bits`, but may lose some to cancellation. `bits` never falls.
  virtual Estimate estimate(slong bits) = 0;

  /// Adds what closed forms tell to the latest estimate, which was not enough. Returns whether they told
  /// anything.
  virtual bool sharpen(Estimate& /*latest*/) { return false; }

  /// How far past the first guess `bits` may go before a rounding is given up as undecided.
  [[nodiscard]] virtual slong max_extra_bits() const { return slong{1} << 14U; }
};

/// A value that is known outright.
class ExactSource final : public Source {
 public:
  explicit ExactSource(Number value) : value_(std::move(value)) {}
  Estimate estimate(slong /*bits*/) override { return {.exact = value_}; }

 private:
  Number value_;
};

}  // namespace paretosum::detail
