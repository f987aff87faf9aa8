#include "law/masses.hpp"

#include "law/moments.hpp"
#include "law/rationals.hpp"
#include "paretosum/limits.hpp"

namespace paretosum::detail {
namespace {

/// What exp or a power can lose, on the way to any value whose exponent fits 64 bits.
constexpr slong exponent_guard = 72;

/// Enough for any power that could equal an input.
constexpr std::size_t exact_mass_bits = 2 * limits::rational_bits;

Real log_mass_beyond(const StandardLaw& law, slong precision) {
  return -Real(law.alpha, precision) * log1p(Real(law.cell_width, precision));
}

}  // namespace

Real mass_beyond(const StandardLaw& law, std::uint64_t count, slong bits) {
  if (!law.is_bounded()) return Real::zero(bits);
  return exp(log_mass_beyond(law, bits + exponent_guard) * count);
}

Real mass_within(const StandardLaw& law, slong bits) {
  return law.is_bounded() ? -expm1(log_mass_beyond(law, bits + 8)) : Real(1, bits);
}

Real atom_mass(const StandardLaw& law, slong bits) {
  return law.model == Model::censored ? mass_beyond(law, law.n, bits) : Real::zero(bits);
}

std::optional<Rational> exact_atom_mass(const StandardLaw& law) {
  if (law.model != Model::censored) return Rational(0);
  return rational_power(1 + law.cell_width, -law.alpha * law.n, exact_mass_bits);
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

Real binomial_weight(const StandardLaw& law, std::uint64_t k, slong bits) {
  const slong precision = bits + exponent_guard;
  return binomial(law.n, k, precision) * pow(mass_within(law, precision), k) *
         mass_beyond(law, law.n - k, bits);
}

std::optional<Rational> exact_binomial_weight(const StandardLaw& law, std::uint64_t k) {
  if (k == 0) return exact_atom_mass(law);
  const auto q = rational_power(1 + law.cell_width, -law.alpha);
  const auto beyond = q ? rational_power(*q, law.n - k) : std::nullopt;
  const auto within = beyond ? rational_power(1 - *q, k) : std::nullopt;
  if (!within) return std::nullopt;
  Integer ways;
  mpz_bin_uiui(ways.get_mpz_t(), law.n, k);
  return Rational(ways * *within * *beyond);
}

std::optional<Real> edge_value(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                               const Stop& stop) {
  if ((law.is_bounded() || law.n == 0) && t >= law.cell_width * law.n) {
    return Real(primitive == Primitive::cdf ? 1 : 0, bits);
  }
  if (t > 0) return std::nullopt;
  if (primitive == Primitive::stoploss) {
    return term_moment(law, Moment::mean, bits + 8, stop) * law.n - Real(t, bits + 8);
  }
  if (primitive == Primitive::pdf && t == 0 && law.n == 1) {
    const Real density(law.alpha, bits + 8);
    return law.model == Model::truncated ? density / mass_within(law, bits) : density;
  }
  return Real(primitive == Primitive::sf ? 1 : 0, bits);
}

}  // namespace paretosum::detail
