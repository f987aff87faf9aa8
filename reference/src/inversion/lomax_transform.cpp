#include "inversion/lomax_transform.hpp"

#include "inversion/lomax_fraction.hpp"
#include "inversion/sizes.hpp"
#include "paretosum/errors.hpp"

namespace paretosum::detail::inversion {
namespace {

constexpr double most_fraction_levels = 1e5;
constexpr const char* beyond_reach =
    "inversion cannot reach the transform here: alpha, or the precision, is too extreme";

}  // namespace

LomaxTransform::LomaxTransform(const Rational& alpha, const Stop& stop)
    : alpha_(alpha),
      stop_(stop),
      rough_alpha_(alpha, bound_bits),
      turning_factor_(4 * sqrt(rough_alpha_ + 1)),
      whole_input_guard_(8 + whole_bits((rough_alpha_ + 1).log2_estimate())),
      series_(alpha, stop) {}

// docs/proofs/inversion.md, "Bounds up to the cut".
Real LomaxTransform::crude_bound(const Real& size) const {
  return turning_factor_ * rough_alpha_ / max(rough_alpha_, size.at(bound_bits));
}

Real LomaxTransform::slope_bound(const Real& size) const {
  return 9 * (rough_alpha_ + 1) * rough_alpha_ / (max(rough_alpha_, size) * size);
}

Real LomaxTransform::complement_bound(const Real& size) const {
  const Rational exponent = std::min(Rational(1), Rational(alpha_ * 9 / 10));
  const slong precision = bound_bits + whole_input_guard_;
  Real ratio(Rational(alpha_ - exponent), precision);
  arb_rising(ratio.get(), ratio.get(), Real(exponent, precision).get(), precision);
  // 1 - A(size) <= size^exponent Gamma(alpha - exponent) / Gamma(alpha)
  return turning_factor_ * pow(size.at(2 * bound_bits), Real(exponent, 2 * bound_bits)) / ratio;
}

Complex LomaxTransform::derivative(const Complex& s, const Complex& value) const {
  const Real alpha(alpha_, value.precision());
  const Complex point = s.at(value.precision());
  return ((point + alpha) * value - alpha) / point;
}

Real LomaxTransform::log_jump(const Real& x, slong bits) {
  const double log2_x = x.log2_estimate();
  const double log2_alpha = rough_alpha_.log2_estimate();
  const slong precision = bits + 8 + whole_bits(std::max(log2_x, log2_alpha)) +
                          whole_bits(std::log2(1 + std::abs(log2_x) + std::abs(log2_alpha)));
  // The constant needs no more bits for a large x.
  const slong scale_precision = bits + 32 + whole_bits(log2_alpha);
  if (log_jump_scale_.precision() < scale_precision) {
    if (scale_precision > most_gamma_bits) throw NotCertified(beyond_reach);
    Real log_gamma(alpha_, scale_precision + scale_precision / 4);
    arb_lgamma(log_gamma.get(), log_gamma.get(), log_gamma.precision());
    log_jump_scale_ = log(Real::pi(log_gamma.precision())) - log_gamma;
  }
  const Real power = Real(alpha_, scale_precision) * log(x.at(scale_precision));
  return (log_jump_scale_ + power).at(precision) - x.at(precision);
}

Complex LomaxTransform::at_exact(const Complex& s, slong bits) {
  stop_.check();
  const LomaxSeries::Effort effort = series_.effort(s, bits);
  const double affordable = std::min(effort.seconds / fraction_level_seconds(bits), most_fraction_levels);

  // The fraction's bound needs a distance from the cut, so a point on it or next to it is lifted.
  const Real lift = ldexp(s.size_below(), -input_bits(bits));
  const bool lifted = s.real().is_negative() && certainly_less(s.imag(), lift);
  const Complex point = lifted ? Complex(s.real(), lift) : s;
  if (const auto levels = fraction_levels(rough_alpha_, point, bits, whole_bits(affordable))) {
    Complex value = lomax_fraction(alpha_, Complex(point.get(), input_bits(bits) + *levels), *levels, stop_);
    if (lifted) value.add_error(lift * slope_bound(s.size_below()));
    if (value.accurate_bits() >= bits - 8 || effort.terms == 0) return value;
  }
  if (effort.terms == 0) throw NotCertified(beyond_reach);
  return series_.at(s, effort);
}

Complex LomaxTransform::at(const Complex& s, slong bits, slong jump_bits) {
  const Real least = s.size_below();
  const bool above_cut = arb_is_nonnegative(acb_imagref(s.get())) != 0;
  if (!s.is_finite() || !least.is_positive() || !above_cut) return Complex::unknown(bits);

  // The series would magnify the radius of s, so that goes in through the slope.
  Complex value = at_exact(s.midpoint(), bits).at(bits);
  value.add_error(s.radius() * slope_bound(least));
  if (!s.is_real()) return value;
  if (s.real().is_positive()) return Complex(value.real());
  Real log_size = log_jump(-s.real(), std::max(jump_bits, bound_bits));
  const slong wanted =
      whole_bits(static_cast<double>(bits) + log_size.estimate() / nats_per_bit - value.log2_estimate());
  if (wanted > std::max(jump_bits, bound_bits)) log_size = log_jump(-s.real(), std::min(wanted, bits));
  return {value.real(), -exp(log_size).at(bits)};
}

}  // namespace paretosum::detail::inversion
