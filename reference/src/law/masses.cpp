#include "law/masses.hpp"

#include "law/moments.hpp"
#include "law/rationals.hpp"
#include "paretosum/limits.hpp"

namespace paretosum::detail {

Real atom_mass(const StandardLaw& law, slong bits) {
  return law.term.model == Model::censored ? mass_beyond(law.term, law.count.n(), bits) : Real::zero(bits);
}

std::optional<Rational> exact_atom_mass(const StandardLaw& law) {
  if (law.term.model != Model::censored) return Rational(0);
  return rational_power(1 + law.term.cell_width, -law.term.alpha * law.count.n(), exact_mass_bits);
}

std::optional<Real> mass_beside_atom(const StandardLaw& law, const Rational& tail, const Stop& stop) {
  constexpr slong enough = 32;
  for (slong bits = 56; bits <= static_cast<slong>(2 * exact_mass_bits); bits *= 2) {
    stop.check();
    const Real rest = Real(tail, bits) - atom_mass(law, bits);
    if (rest.is_negative()) return std::nullopt;
    if (rest.accurate_bits() >= enough) return rest.at(2 * enough);
    if (const auto atom = exact_atom_mass(law)) {
      return tail > *atom ? std::optional(Real(tail - *atom, 2 * enough)) : std::nullopt;
    }
  }
  throw NotCertified("the probability is too close to the edge of the atom to tell on which side it lies");
}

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
  if (k == 0) return exact_atom_mass(law);
  const auto q = rational_power(1 + law.term.cell_width, -law.term.alpha);
  const auto beyond = q ? rational_power(*q, law.count.n() - k) : std::nullopt;
  const auto within = beyond ? rational_power(1 - *q, k) : std::nullopt;
  if (!within) return std::nullopt;
  Integer ways;
  mpz_bin_uiui(ways.get_mpz_t(), law.count.n(), k);
  return Rational(ways * *within * *beyond);
}

std::optional<Real> edge_value(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                               const Stop& stop) {
  if ((law.term.is_bounded() || law.count.n() == 0) && t >= law.term.cell_width * law.count.n()) {
    return Real(primitive == Primitive::cdf ? 1 : 0, bits);
  }
  if (t > 0) return std::nullopt;
  if (primitive == Primitive::stoploss) {
    return term_moment(law, Moment::mean, bits + 8, stop) * law.count.n() - Real(t, bits + 8);
  }
  if (primitive == Primitive::pdf && t == 0 && law.count.n() == 1) {
    const Real density(law.term.alpha, bits + 8);
    return law.term.model == Model::truncated ? density / mass_within(law.term, bits) : density;
  }
  return Real(primitive == Primitive::sf ? 1 : 0, bits);
}

}  // namespace paretosum::detail
