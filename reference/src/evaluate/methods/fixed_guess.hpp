#pragma once

#include "evaluate/methods/rough.hpp"
#include "law/term.hpp"

namespace paretosum::detail {

/// Rough quantiles of a sum of n terms.
class FixedGuess {
 public:
  FixedGuess(const Term& term, double n);

  /// The position log(t / (nL - t)), or log t without a bound, that divides the continuous part in the
  /// ratio exp(logit) : 1. It is finite.
  [[nodiscard]] double position(double logit) const;
  /// The logarithm of that t.
  [[nodiscard]] Wide log_point(double logit) const;

 private:
  // Each gives log t for the logs of the two tails, or NaN where it has no opinion.
  [[nodiscard]] Wide near_lower_end(Wide log_cdf) const;
  [[nodiscard]] Wide by_moments(Wide log_cdf, Wide log_sf) const;
  [[nodiscard]] Wide by_largest_term(Wide log_cdf, Wide log_sf) const;
  [[nodiscard]] Wide by_terms_at_bound(Wide log_sf) const;
  // Each gives log(nL - t), from the log of the cdf or of the continuous mass above t.
  [[nodiscard]] Wide by_terms_below_bound(Wide log_cdf) const;
  [[nodiscard]] Wide near_upper_end(Wide log_mass) const;
  void fit_moments(Term term);

  Model model_;
  bool falls_;  // alpha > 0
  Wide n_, log_n_, log_factorial_, alpha_;
  Wide log_width_, log_top_, log_q_;  // of L, 1 + L and q
  Wide log_mass_;                     // of what divides a term's density: p if truncated, else 1
  Wide log_first_density_;
  Wide log_atom_, log_continuous_;
  Wide mean_, deviation_, skewness_;  // of a sum whose terms are capped where they become rare
};

}  // namespace paretosum::detail
