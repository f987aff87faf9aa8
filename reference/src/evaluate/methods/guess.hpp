#pragma once

#include <optional>

#include "evaluate/methods/fixed_guess.hpp"
#include "law/support.hpp"

namespace paretosum::detail {

/// Rough quantiles in floating point. They choose where to look, and no result depends on them.
class Guess {
 public:
  /// Both must outlive this.
  Guess(const StandardLaw& law, const Support& support);

  /// The position log((t - start) / (top - t)), or log(t - start) without a top, that divides what lies
  /// between those ends in the ratio exp(logit) : 1. It is finite.
  [[nodiscard]] double position(double logit) const;
  /// The t at the logit 0, with few bits.
  [[nodiscard]] Rational middle() const;

  /// Whichever of cdf and sf is likely to be the smaller at t >= 0.
  [[nodiscard]] Primitive smaller_tail(const Rational& t) const;

  /// Of a sum that has any.
  [[nodiscard]] double typical_terms() const { return typical_terms_; }

 private:
  /// The same quantile of a random count that is not 0.
  [[nodiscard]] double terms_at(double logit) const;
  /// log(t - start), for a sum of just so many terms.
  [[nodiscard]] Wide log_reach(double terms, double logit) const;
  [[nodiscard]] Wide log_reach(double logit) const;

  const StandardLaw* law_;
  const Support* support_;
  Wide log_none_, log_some_;  // of P(N = 0) and P(N > 0)
  Wide log_one_;              // of P(N = 1 | N > 0)
  Wide log_span_;             // of top - start
  Wide size_, rate_;
  double typical_terms_;
  FixedGuess typical_;
  double log2_median_;
};

}  // namespace paretosum::detail
