#include "inversion/path/beside_origin.hpp"

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

// docs/proofs/inversion.md, "Beside the origin".
namespace paretosum::detail::inversion {
namespace {

/// The most that the series in x^alpha may lose to cancellation.
constexpr double most_origin_nats = 300;

/// log G at the argument 1 + change. Its multiples by power(0) and power(1) are log P and log(P' / mean).
Real log_factor_past_one(const StandardCount& count, const Real& change) {
  const Real weighted = change * count.rate(bound_bits);
  return count.dispersion() == 0 ? weighted : -log1p(-weighted * count.dispersion()) * count.dispersion();
}

Real by_leading_power(Integrand& integrand, const Real& x, slong bits) {
  const StandardLaw& law = integrand.law();
  LomaxTransform& lomax = integrand.transform().term().lomax();
  const Real point(x.get(), bits + bound_bits);
  const Real power(Rational(law.term.alpha + 1 - integrand.order()), bits + bound_bits);
  if (!power.is_positive()) return Real::unknown(bound_bits);

  Real value = exp(lomax.log_jump(point, bits + 8) + point + log(point) * (1 - integrand.order())) *
               law.count.mean(bits + 8) / power;
  const Real delay = x * Real(law.offset, bound_bits);
  const Real change = expm1(delay) + exp(delay) * lomax.complement_bound(x);
  const Real drift = x * Real(Rational(integrand.t() + 1), bound_bits) + delay +
                     log_factor_past_one(law.count, change) * integrand.count().power(1, 2 * bound_bits);
  value.add_error(value * expm1(drift.at(bound_bits)));
  return integrand.order() == 1 ? -value : value;
}

/// w in A(-x) = 1 - w + O(x), for alpha < 1.
Complex branch_term(const Rational& alpha, const Real& x, slong precision) {
  Real gamma(Rational(1 - alpha), precision);
  arb_gamma(gamma.get(), gamma.get(), precision);
  return exp(Complex(log(Real(x.get(), precision)), Real::pi(precision)) * Real(alpha, precision)) * gamma;
}

/// For the order 1 and alpha <= 1/2, with every power of x^alpha.
Real by_all_powers(Integrand& integrand, const Real& x, slong bits) {
  const StandardLaw& law = integrand.law();
  GeneratingFunction& count = integrand.count();
  const Real size = branch_term(law.term.alpha, x, 2 * bound_bits).size_above().at(bound_bits);
  // Cauchy's estimate, on a circle 2^gain times as wide.
  const double log2_first = (size * law.count.mean(bound_bits)).log2_estimate();
  const slong gain =
      std::max(slong{1}, whole_bits(-log2_first + std::min(0.0, rough_log2(law.count.size())) - 3));
  const Real log_wide = log_factor_past_one(law.count, ldexp(size, gain)) * count.power(0, bound_bits);
  if (!certainly_less(log_wide, Real(most_origin_nats, 2_bits))) return Real::unknown(bound_bits);

  const slong wanted = bits + 8 + whole_bits(log_wide.estimate() / nats_per_bit - rough_log2(law.term.alpha));
  const slong terms = 1 + (wanted + whole_bits(-log2_first)) / gain;
  const slong precision = wanted + terms + bound_bits;
  const Complex ratio = -branch_term(law.term.alpha, x, precision) * count.constants(precision).rate;
  Complex term(Real(1, precision));
  Real value = Real::zero(precision);
  for (slong k = 1; k < terms; ++k) {
    term *= ratio * (count.power(k - 1, precision) / k);
    value += term.imag() / k;
  }
  value.add_error(ldexp(exp(log_wide), -terms * gain));
  value /= Real(law.term.alpha, precision);

  const Real change = expm1(x * Real(Rational(law.offset + 1), bound_bits)) * (2 + size);
  const Real log_factor = log_factor_past_one(law.count, size + change);
  value.add_error(change * law.count.mean(bound_bits) * exp(log_factor * count.power(1, 2 * bound_bits)) +
                  x * Real(integrand.t(), bound_bits) * exp(log_factor * count.power(0, bound_bits)));
  return value;
}

}  // namespace

Real integral_beside_origin(Integrand& integrand, const Real& x, slong bits) {
  Real leading = by_leading_power(integrand, x, bits);
  if (integrand.order() != 1 || 2 * integrand.law().term.alpha > 1 || leading.accurate_bits() >= bits)
    return leading;
  Real series = by_all_powers(integrand, x, bits);
  return series.accurate_bits() > leading.accurate_bits() ? series : leading;
}

}  // namespace paretosum::detail::inversion
