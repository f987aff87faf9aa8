#pragma once

#include "inversion/draws.hpp"
#include "law/rationals.hpp"

namespace paretosum::testing {

inline detail::StandardCount poisson_count(const Rational& mean) {
  return detail::StandardCount(Count::poisson(mean));
}
inline detail::StandardCount binomial_count(const Rational& size, const Rational& prob) {
  return detail::StandardCount(Count::binomial(size, prob));
}
inline detail::StandardCount negative_binomial_count(const Rational& size, const Rational& mean) {
  return detail::StandardCount(Count::negative_binomial_of_mean(size, mean));
}

/// Of any kind, with a mean of at most `most`.
inline detail::StandardCount draw_any_count(Draws& draws, long most) {
  const long size = draws.integer(1, most);
  const Rational share = draws.fraction();
  switch (draws.integer(0, 3)) {
    case 0:
      return static_cast<std::uint64_t>(size);
    case 1:
      return binomial_count(size, share);
    case 2:
      return poisson_count(share * size);
    default:
      return negative_binomial_count(draws.log_uniform(0.05, 20), share * size);
  }
}

/// With any count, and at times with an offset, or a shape of 0 or less.
inline detail::StandardLaw draw_any_law(Draws& draws, long most_terms) {
  detail::StandardLaw law = draw_standard_law(draws, 1);
  law.count = draw_any_count(draws, most_terms);
  if (law.term.model == Model::truncated && draws.integer(0, 1) == 0)
    law.term.alpha = (1 - law.term.alpha) / 2;
  if (!law.count.is_fixed() && draws.integer(0, 2) == 0) law.offset = draws.log_uniform(1e-3, 2);
  return law;
}

}  // namespace paretosum::testing
