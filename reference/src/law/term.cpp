#include "law/term.hpp"

#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

/// log (1 + z)^-alpha, so precisely that its exponential has `bits`.
Real log_decay(const Rational& alpha, const Rational& z, slong bits) {
  return -Real(alpha, bits + exponent_guard) * log1p(Real(z, bits + exponent_guard));
}

/// The integral of (1 + y)^(-alpha - 1) from 0 to z.
Real decay_integral(const Rational& alpha, const Rational& z, slong bits) {
  if (alpha == 0) return log1p(Real(z, bits + 8));
  return -expm1(log_decay(alpha, z, bits)) / Real(alpha, bits + 8);
}

}  // namespace

Real mass_beyond(const Term& term, std::uint64_t count, slong bits) {
  if (!term.is_bounded()) return Real::zero(bits);
  return exp(log_decay(term.alpha, term.cell_width, bits) * count);
}

Real mass_within(const Term& term, slong bits) {
  return term.is_bounded() ? -expm1(log_decay(term.alpha, term.cell_width, bits)).at(bits + 8)
                           : Real(1, bits);
}

Real term_density(const Term& term, const Rational& z, slong bits) {
  const Real decay = exp(log_decay(term.alpha + 1, z, bits)).at(bits + 8);
  return term.model == Model::truncated ? decay / decay_integral(term.alpha, term.cell_width, bits)
                                        : decay * Real(term.alpha, bits + 8);
}

Real term_cdf(const Term& term, const Rational& z, slong bits) {
  return term_density(term, 0, bits) * decay_integral(term.alpha, z, bits);
}

Real term_sf(const Term& term, const Rational& z, slong bits) {
  Real decay = exp(log_decay(term.alpha, z, bits));
  if (term.model != Model::truncated) return decay;
  // Above z, the term is one of scale 1 + z.
  return decay * decay_integral(term.alpha, (term.cell_width - z) / (1 + z), bits) *
         term_density(term, 0, bits);
}

std::optional<Rational> log_uniform_cdf(const Term& term, const Rational& z) {
  if (z == 0) return z;
  const Real ball = term_cdf(term, z, 128);
  const Rational candidate =
      simplest_between(midpoint_rational(ball.lower()), midpoint_rational(ball.upper()));
  return rational_power(1 + term.cell_width, candidate) == 1 + z ? std::optional(candidate) : std::nullopt;
}

}  // namespace paretosum::detail
