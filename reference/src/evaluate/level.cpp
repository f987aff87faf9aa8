#include "evaluate/level.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "law/masses.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {

Level::Level(const StandardLaw& law, const Rational& p, Real mass_above)
    : primitive_(2 * p.get_num() <= p.get_den() ? Primitive::cdf : Primitive::sf),
      target_(primitive_ == Primitive::cdf ? p : Rational(1 - p)),
      mass_below_(p, 53),
      mass_above_(std::move(mass_above)),
      atom_(atom_mass(law, 48)),
      unit_exponent_(std::lround(std::min(mass_below_.log2_estimate(), mass_above_.log2_estimate()))),
      logit_((mass_below_.log2_estimate() - mass_above_.log2_estimate()) * std::numbers::ln2),
      hidden_bits_(rough_log2(target_) - static_cast<double>(unit_exponent_)) {}

Real Level::excess(const Real& tail) const {
  Real difference = tail - Real(target_, tail.precision());
  return primitive_ == Primitive::cdf ? std::move(difference) : -std::move(difference);
}

double Level::logit_error(const Real& tail, const Real& excess) const {
  // log(mass / target), from the change where that is small. Infinite where the mass is lost in the radius.
  const auto log_ratio = [&](bool below) {
    const Real& target = below ? mass_below_ : mass_above_;
    const double change = (excess.at(53) / target).estimate() * (below ? 1 : -1);
    if (change > -0.5 && change < 1e100) return std::log1p(change);
    Real mass = below == (primitive_ == Primitive::cdf) ? tail : 1 - tail;
    if (!below) mass -= atom_;
    if (!mass.is_positive()) return std::copysign(std::numeric_limits<double>::infinity(), change);
    return (mass.log2_estimate() - target.log2_estimate()) * std::numbers::ln2;
  };
  return log_ratio(true) - log_ratio(false);
}

Probe Level::probe(Query query, Real tail) const {
  Real difference = excess(tail);
  const double error = logit_error(tail, difference);
  Real residual = ldexp(std::move(difference), -unit_exponent_);
  const double log2_error = std::abs(error) > 1e-300 ? std::log2(std::abs(error)) : residual.log2_estimate();
  return {std::move(query), std::move(tail), std::move(residual), error, log2_error};
}

}  // namespace paretosum::detail
