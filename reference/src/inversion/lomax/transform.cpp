#include "inversion/lomax/transform.hpp"

#include "inversion/lomax/fraction.hpp"
#include "inversion/lomax/rising.hpp"
#include "inversion/sizes.hpp"
#include "law/rationals.hpp"
#include "paretosum/errors.hpp"

namespace paretosum::detail::inversion {
namespace {

constexpr double most_fraction_levels = 1e5;
constexpr const char* beyond_reach =
    "inversion cannot reach the transform here: alpha, or the precision, is too extreme";

}  // namespace

LomaxTransform::LomaxTransform(const Rational& alpha, const Stop& stop)
    : alpha_(alpha),
      scale_(alpha > 0 ? alpha : Rational(1)),
      base_alpha_(alpha > 0 ? alpha : Rational(alpha + floor_of(-alpha))),
      stop_(stop),
      rough_alpha_(alpha, bound_bits),
      whole_input_guard_(8 + (alpha > 0 ? 1 : 2) * whole_bits((abs(rough_alpha_) + 1).log2_estimate())),
      series_(base_alpha_, stop) {}

Complex LomaxTransform::derivative(const Complex& s, const Complex& value) const {
  const Real alpha(alpha_, value.precision());
  const Complex point = s.at(value.precision());
  return ((point + alpha) * value - (alpha_ > 0 ? alpha : Real(1, 2_bits))) / point;
}

const Real& LomaxTransform::log_gamma(slong bits) {
  const slong precision = bits + 32 + whole_bits(rough_alpha_.log2_estimate());
  if (log_gamma_.precision() < precision) {
    if (precision > most_gamma_bits) throw NotCertified(beyond_reach);
    log_gamma_ = Real(Rational(abs(alpha_)), precision + precision / 4);
    arb_lgamma(log_gamma_.get(), log_gamma_.get(), log_gamma_.precision());
  }
  return log_gamma_;
}

Real LomaxTransform::log_jump(const Real& x, slong bits) {
  const double log2_x = x.log2_estimate();
  const double log2_alpha = rough_alpha_.log2_estimate();
  const slong precision = bits + 8 + whole_bits(std::max(log2_x, log2_alpha)) +
                          whole_bits(std::log2(1 + std::abs(log2_x) + std::abs(log2_alpha)));
  // The power needs no more bits for a large x.
  const slong power_precision = bits + 32 + whole_bits(log2_alpha);
  const Real power = Real(alpha_, power_precision) * log(x.at(power_precision));
  return (log(Real::pi(power_precision)) - log_gamma(bits) + power).at(precision) - x.at(precision);
}

Complex LomaxTransform::base_at(const Complex& s, slong bits) {
  const LomaxSeries::Effort effort = series_.effort(s, bits);
  const double affordable = std::min(effort.seconds / fraction_level_seconds(bits), most_fraction_levels);

  // The fraction's bound needs a distance from the cut, so a point on it or next to it is lifted.
  const Real lift = ldexp(s.size_below(), -input_bits(bits));
  const bool lifted = s.real().is_negative() && certainly_less(s.imag(), lift);
  const Complex point = lifted ? Complex(s.real(), lift) : s;
  if (const auto levels = fraction_levels(max(rough_alpha_, Real()), point, bits, whole_bits(affordable))) {
    Complex value =
        lomax_fraction(base_alpha_, Complex(point.get(), input_bits(bits) + *levels), *levels, stop_);
    if (lifted) value.add_error(lift * falling_slope_bound(base_alpha_, s.size_below()));
    if (value.accurate_bits() >= bits - 8 || effort.terms == 0) return value;
  }
  if (effort.terms == 0) throw NotCertified(beyond_reach);
  return series_.at(s, effort);
}

// docs/proofs/inversion.md, "A density that does not fall".
Complex LomaxTransform::rising_at(const Complex& s, slong bits) {
  const slong fine = input_bits(bits);
  if (certainly_less(s.size_above(), -rough_alpha_)) {
    const slong precision = fine + whole_bits(std::log2(1 + std::abs(s.log2_estimate())));
    const Complex point(s.get(), precision);
    return exp(log(point) * Real(alpha_, precision) + point + log_gamma(bits).at(precision)) -
           regular_part(alpha_, s, fine, stop_);
  }
  Descent descent = descend(alpha_, s, fine, stop_);
  const Rational reached = alpha_ + descent.steps;
  if (reached > -1) {
    if (acb_is_zero(descent.weight.get()) != 0) return descent.sum;
    const slong spare = whole_bits(-descent.weight.log2_estimate());
    return descent.sum + descent.weight * base_at(s, std::max(bits - spare, bound_bits));
  }
  descent.sum.add_error(descent.weight.size_above() * rising_bound(reached, s.size_below()));
  return descent.sum;
}

Complex LomaxTransform::at(const Complex& s, slong bits, slong jump_bits) {
  stop_.check();
  const bool above_cut = arb_is_nonnegative(acb_imagref(s.get())) != 0;
  if (!s.is_finite() || !s.size_below().is_positive() || !above_cut) return Complex::unknown(bits);

  // The series would magnify the radius of s, so that goes in through the slope.
  Complex value = (rises() ? rising_at(s.midpoint(), bits) : base_at(s.midpoint(), bits)).at(bits + 4);
  value = (value * Real(scale_, bits + 4)).at(bits);
  if (acb_is_exact(s.get()) == 0) value.add_error(s.radius() * slope_bound(s));
  if (!s.is_real()) return value;
  if (s.real().is_positive()) return Complex(value.real());
  if (alpha_ <= 0) return value;
  Real log_size = log_jump(-s.real(), std::max(jump_bits, bound_bits));
  const slong wanted =
      whole_bits(static_cast<double>(bits) + log_size.estimate() / nats_per_bit - value.log2_estimate());
  if (wanted > std::max(jump_bits, bound_bits)) log_size = log_jump(-s.real(), std::min(wanted, bits));
  return {value.real(), -exp(log_size).at(bits)};
}

}  // namespace paretosum::detail::inversion
