#pragma once

#include "inversion/inversion.hpp"
#include "inversion/random_laws.hpp"
#include "inversion/term_transform.hpp"
#include "law/masses.hpp"
#include "law/rationals.hpp"

namespace paretosum::testing {

/// Any model, and at times a truncated term whose alpha is 0 or less.
inline detail::Term draw_shared_term(Draws& draws) {
  const auto model = static_cast<Model>(draws.integer(0, 2));
  const bool is_flat = model == Model::truncated && draws.integer(0, 2) == 0;
  return {model, is_flat ? Rational(Rational(draws.integer(-12, 0)) / 4) : draw_alpha(draws, 6),
          model == Model::unbounded ? Rational(0) : draws.log_uniform(0.2, 30)};
}

/// A random count of about this mean.
inline detail::StandardCount draw_count_near(Draws& draws, const Rational& mean) {
  const long kind = draws.integer(0, 2);
  if (kind == 0) return poisson_count(mean);
  if (kind == 1) return negative_binomial_count(mean * draws.log_uniform(0.3, 5), mean);
  const long size = detail::floor_of(mean * draws.log_uniform(1.01, 4)).get_si() + 1;
  return binomial_count(size, mean / size);
}

/// The inverse transform from the right of 0, as a plain mixture of fixed counts up to `most`.
inline detail::Real plain_mixture(const detail::StandardLaw& law, detail::Primitive primitive,
                                  const Rational& t, std::uint64_t most, slong bits) {
  detail::Real sum;
  for (std::uint64_t k = 0; k <= most; ++k) {
    const detail::StandardLaw fixed{law.term, k};
    const Rational rest = t - law.offset * detail::whole(k);
    const auto known = detail::edge_value(fixed, primitive, rest, bits, {});
    sum +=
        law.count.mass(k, bits) * (known ? *known : detail::Inversion(fixed).enclose(primitive, rest, bits));
  }
  return sum;
}

}  // namespace paretosum::testing
