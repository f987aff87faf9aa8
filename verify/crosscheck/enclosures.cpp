#include "crosscheck/enclosures.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "ball/real.hpp"

namespace paretosum::crosscheck {
namespace {

constexpr double log10_of_two = 0.30102999566398120;
constexpr double infinity = std::numeric_limits<double>::infinity();

/// Exact. An infinite end stays infinite.
detail::Real as_ball(const Dyadic& end) {
  detail::Real ball = detail::Real::zero(64);
  if (end.infinite) return {sgn(end.mantissa) * infinity, 64_bits};
  arf_set_mpz(arb_midref(ball.get()), end.mantissa.get_mpz_t());
  return ldexp(ball, end.exponent);
}

bool is_below(const Dyadic& a, const Dyadic& b) {
  return arf_cmp(arb_midref(as_ball(a).get()), arb_midref(as_ball(b).get())) < 0;
}

}  // namespace

double estimate(const Enclosure& enclosure) { return as_ball(enclosure.lower).estimate(); }

double log10_estimate(const Enclosure& enclosure) {
  if (enclosure.lower.infinite) return infinity;
  return enclosure.lower.mantissa == 0 ? -infinity : as_ball(enclosure.lower).log2_estimate() * log10_of_two;
}

std::optional<Rational> rational_estimate(const Enclosure& enclosure) {
  constexpr double most_decades = 30'000;
  const Dyadic& end = enclosure.lower;
  if (end.infinite) return std::nullopt;
  if (enclosure.exact) return enclosure.exact->rational();
  if (std::abs(log10_estimate(enclosure)) > most_decades) return std::nullopt;
  const Rational mantissa(end.mantissa);
  return end.exponent >= 0 ? Rational(mantissa << end.exponent) : Rational(mantissa >> -end.exponent);
}

bool overlap(const Enclosure& a, const Enclosure& b) {
  return !is_below(a.upper, b.lower) && !is_below(b.upper, a.lower);
}

double digits_in_common(const Enclosure& a, const Enclosure& b) {
  if (a.exact && a.exact == b.exact) return infinity;
  const detail::Real low = as_ball(std::min(a.lower, b.lower, is_below));
  const detail::Real high = as_ball(std::max(a.upper, b.upper, is_below));
  if (!low.is_finite() || !high.is_finite()) return 0;
  const detail::Real spread = high - low;
  if (!spread.is_positive()) return infinity;
  return -(spread / max(abs(low), abs(high))).log2_estimate() * log10_of_two;
}

}  // namespace paretosum::crosscheck
