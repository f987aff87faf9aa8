#pragma once

#include "gate/verdict/truth.hpp"
#include "paretosum/evaluator.hpp"

namespace paretosum::gate {

/// Enough to show an error of a millionth of a double's ulp.
inline constexpr long usual_bits = 96;

/// What the gate asks of one law's reference. Everything throws NotCertified.
struct Oracle {
  const Evaluator& evaluator;
  Method method = Method::automatic;
  Stop stop{};

  [[nodiscard]] Truth truth(Quantity quantity, const Number& x, long bits = usual_bits) const;
  /// As `truth`, with all that rounding the value to a double proves: often, that it is exactly one.
  [[nodiscard]] Truth sharpest_truth(Quantity quantity, const Number& x, long bits) const;
  /// The limit from the left, where the pdf or its logarithm jumps at x.
  [[nodiscard]] std::optional<Truth> left_limit(Quantity quantity, const Number& x, long bits) const;
  /// The larger of the finite changes in the true value when x is multiplied by 1 - step and by 1 + step.
  [[nodiscard]] Real sensitivity(Quantity quantity, const Number& x, const Rational& step,
                                 long bits = usual_bits) const;
};

/// The precision at which to compare with a value that is known to `bits`.
inline long comparing_precision(long bits) { return bits + 64; }

}  // namespace paretosum::gate
