#include "inversion/line/tilting.hpp"

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"
#include "paretosum/errors.hpp"

// docs/proofs/shared-contours.md, "Vertical lines".
namespace paretosum::detail::inversion {
namespace {

constexpr slong most_tilting_bits = 1 << 13;

/// Far out the log is so large that only its leading bits can be had, and only they matter.
bool is_sharp_log(const Real& value) {
  return value.is_finite() && (value.radius().log2_estimate() < -40 || value.accurate_bits() > 120);
}

}  // namespace

Tilting tilting_at(const StandardLaw& law, const Rational& x, const Stop& stop) {
  for (slong bits = 64 + count_guard_bits(law.count); bits < most_tilting_bits; bits *= 2) {
    stop.check();
    const CountSeries series(law.count, bits);
    const Real term = TermParts(law, bits, stop).whole(x, Real(), bits).real();
    const Real log_sum = series.log_shape(0, term);
    if (is_sharp_log(log_sum) || series.base(term).is_negative()) return {x, term, log_sum, bits};
  }
  throw NotCertified("inversion cannot resolve the transform at these parameters");
}

Real tilted_mean(const StandardLaw& law, const Rational& x, const Stop& stop) {
  const Rational step = abs(x) >> 24U;
  const Real fall = tilting_at(law, x, stop).log_sum - tilting_at(law, x + step, stop).log_sum;
  return fall.is_finite() ? (fall / Real(step, fall.precision())).midpoint() : Real::unknown(bound_bits);
}

Real tilted_density_bound(const StandardLaw& law, const Rational& x, slong bits) {
  const Term& term = law.term;
  const auto density = [&](const Rational& z) {
    const Rational exponent = -x * (z + law.offset);
    return term_density(term, z, bits) * exp(Real(exponent, bits + whole_bits(rough_log2(exponent))));
  };
  if (term.alpha >= -1) return term.is_bounded() ? density(0) + density(term.cell_width) : density(0);
  const Rational peak = x > 0 ? Rational((-term.alpha - 1) / x - 1) : term.cell_width;
  return 2 * density(std::clamp(peak, Rational(0), term.cell_width));
}

Real log_chernoff_factor(const StandardLaw& law, const Tilting& tilt, int order) {
  if (order == 1) return tilt.log_sum;
  if (order == 2) return tilt.log_sum - log(abs(Real(tilt.x, bound_bits))) - 1;
  const CountSeries series(law.count, tilt.bits);
  return log(tilted_density_bound(law, tilt.x, tilt.bits) * series.ways(1)) + series.log_shape(1, tilt.term);
}

}  // namespace paretosum::detail::inversion
