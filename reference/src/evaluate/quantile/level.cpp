#include "evaluate/quantile/level.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "law/rationals.hpp"

namespace paretosum::detail {

Level::Level(const Support& support, const Rational& p, const Real& mass_below, const Real& mass_above)
    : support_(&support),
      primitive_(2 * p.get_num() <= p.get_den() ? Primitive::cdf : Primitive::sf),
      target_(primitive_ == Primitive::cdf ? p : Rational(1 - p)),
      log2_below_(mass_below.log2_estimate()),
      log2_above_(mass_above.log2_estimate()),
      unit_exponent_(std::lround(std::min(log2_below_, log2_above_))),
      hidden_bits_(rough_log2(target_) - static_cast<double>(unit_exponent_)) {}

double Level::logit() const { return (log2_below_ - log2_above_) * std::numbers::ln2; }

Real Level::excess(const Real& tail) {
  if (target_ball_.precision() < tail.precision()) target_ball_ = Real(target_, tail.precision() + 128);
  const bool rising = primitive_ == Primitive::cdf;
  Real difference = Real::zero(tail.precision());
  arb_sub(difference.get(), (rising ? tail : target_ball_).get(), (rising ? target_ball_ : tail).get(),
          tail.precision());
  return difference;
}

double Level::log_ratio(const Probe& probe, bool below) const {
  const double log2_target = below ? log2_below_ : log2_above_;
  const double residual = std::clamp(probe.residual.estimate(), -1e300, 1e300) * (below ? 1 : -1);
  const double change = residual * std::exp2(static_cast<double>(unit_exponent_) - log2_target);
  if (change > -0.5 && std::abs(residual) < 1e100) return std::log1p(change);
  const slong bits = probe.tail.precision();
  const bool rising = primitive_ == Primitive::cdf;
  Real mass = rising ? 1 - probe.tail : probe.tail;
  if (below)
    mass = rising ? probe.tail - support_->mass_at(0, bits) : support_->mass_above_zero(bits) - probe.tail;
  if (!below && support_->top()) mass -= support_->mass_at(*support_->top(), bits);
  // A mass that is lost in the radius tells only on which side the probe is.
  if (!mass.is_positive()) return std::copysign(HUGE_VAL, residual);
  return (mass.log2_estimate() - log2_target) * std::numbers::ln2;
}

Probe Level::probe(Query query, Real tail) {
  Real residual = ldexp(excess(tail), -unit_exponent_);
  Probe probe{std::move(query), std::move(tail), std::move(residual)};
  probe.logit_error = log_ratio(probe, true) - log_ratio(probe, false);
  const double size = std::abs(probe.logit_error);
  probe.log2_error = size > 1e-300 ? std::log2(size) : probe.residual.log2_estimate();
  return probe;
}

}  // namespace paretosum::detail
