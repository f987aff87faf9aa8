#include "law/masses.hpp"

#include "law/moments.hpp"
#include "law/rationals.hpp"
#include "law/support.hpp"

namespace paretosum::detail {

// docs/proofs/evaluation.md, "Atoms and jumps".
std::optional<Real> density_jump(const StandardLaw& law, const Rational& t, slong bits) {
  const Term& term = law.term;
  std::optional<Real> jump;
  // One term is at z, just inside an end of its support, and all the others are censored.
  const auto add = [&](const Rational& z, int sign) {
    Rational others = t - law.offset - z;
    if (others != 0 && term.model != Model::censored) return;
    if (others != 0) others /= law.offset + term.cell_width;
    if (others < 0 || others.get_den() != 1) return;
    if (law.count.most() && others >= law.count.size()) return;
    if (law.count.is_fixed() && others + 1 != law.count.size()) return;
    const std::uint64_t k = checked_index(others + 1);
    Real weight = law.count.mass(k, bits + 8) * k;
    if (k > 1) weight *= mass_beyond(term, k - 1, bits + 8);
    jump = jump.value_or(Real()) + weight * term_density(term, z, bits + 8) * sign;
  };
  add(0, 1);
  if (term.is_bounded()) add(term.cell_width, -1);
  return jump;
}

std::optional<Real> density_jump(const Law& law, const Number& x, slong bits) {
  if (!x.is_finite() || law.count().most() == 0U) return std::nullopt;
  const Rational scale = standard_scale(law);
  const auto jump = density_jump(standardised(law), (x.rational() - law.lower_end()) / scale, bits);
  return jump ? std::optional(*jump / Real(scale, bits + 8)) : std::nullopt;
}

Real binomial_weight(const StandardLaw& law, std::uint64_t k, slong bits) {
  const slong precision = bits + exponent_guard;
  return binomial(law.count.n(), k, precision) * pow(mass_within(law.term, precision), k) *
         mass_beyond(law.term, law.count.n() - k, bits);
}

std::optional<Rational> exact_binomial_weight(const StandardLaw& law, std::uint64_t k) {
  if (k == 0) return Support(law).exact_mass_at(law.top().value());
  const auto q = rational_power(1 + law.term.cell_width, -law.term.alpha);
  const auto beyond = q ? rational_power(*q, whole(law.count.n() - k)) : std::nullopt;
  const auto within = beyond ? rational_power(1 - *q, whole(k)) : std::nullopt;
  if (!within) return std::nullopt;
  Integer ways;
  mpz_bin_uiui(ways.get_mpz_t(), law.count.n(), k);
  return Rational(ways * *within * *beyond);
}

std::optional<Real> edge_value(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                               const Stop& stop) {
  if (const auto top = law.top(); top && t >= *top) return Real(primitive == Primitive::cdf ? 1 : 0, bits);
  if (t > 0) return std::nullopt;
  if (primitive == Primitive::stoploss)
    return moment_of(law, Moment::mean, bits + 8, stop) - Real(t, bits + 8);
  if (t < 0) return Real(primitive == Primitive::sf ? 1 : 0, bits);
  if (primitive == Primitive::pdf) return density_jump(law, t, bits).value_or(Real::zero(bits));
  return primitive == Primitive::sf ? law.count.mass_of_some(bits) : law.count.mass(0, bits);
}

}  // namespace paretosum::detail
