#include "evaluate/quantities/sources.hpp"
#include "law/exact_values.hpp"
#include "law/masses.hpp"
#include "law/moments.hpp"
#include "paretosum/quantities.hpp"

namespace paretosum::detail {
namespace {

Primitive primitive_of(Quantity quantity) {
  const Quantity base = info(quantity).base;
  if (base == Quantity::pdf || base == Quantity::cdf)
    return base == Quantity::pdf ? Primitive::pdf : Primitive::cdf;
  return base == Quantity::stoploss ? Primitive::stoploss : Primitive::sf;
}

/// A quantity at a point of the standard law that is finite, and below the upper end.
class PointSource final : public Source {
 public:
  PointSource(const Scale& scale, MethodPlan& plan, Quantity quantity, Rational t)
      : unit_(&scale.unit()),
        law_(&plan.methods().law()),
        plan_(&plan),
        wanted_(primitive_of(quantity)),
        logarithm_(info(quantity).is_logarithm()),
        query_{wanted_, std::move(t)} {
    if (is_tail()) query_.primitive = plan.methods().guess().smaller_tail(query_.t);
  }

  Estimate estimate(slong bits) override {
    query_.bits = bits;
    if (is_tail()) return from_smaller_tail();
    const Real value = scaled(confirm(explore()));
    return {.ball = logarithm_ ? log(value) : value};
  }

  bool sharpen(Estimate& latest) override {
    if (const auto exact = exact_value()) {
      if (!logarithm_) latest.settle(*exact);
      if (logarithm_ && *exact == 1) latest.settle(0);
      // Any other logarithm is irrational, but near 0 it hugs this bound.
      if (logarithm_ && *exact != 1) latest.below = *exact - 1;
      return true;
    }
    if (logarithm_ || query_.t <= 0) return false;
    return wanted_ == Primitive::stoploss ? bound_by_mean(latest) : bound_by_ends(latest);
  }

 private:
  [[nodiscard]] bool is_tail() const { return wanted_ == Primitive::cdf || wanted_ == Primitive::sf; }

  /// No method takes a point at or below 0.
  Real explore() {
    return query_.t > 0 ? plan_->explore(query_)
                        : edge_value(*law_, query_.primitive, query_.t, query_.bits, plan_->stop()).value();
  }
  Real confirm(Real ball) { return query_.t > 0 ? plan_->confirm(query_, std::move(ball)) : std::move(ball); }

  /// From the standard law's units to the sum's.
  [[nodiscard]] Real scaled(Real value) const {
    if (*unit_ == 1) return value;
    const Real unit(*unit_, value.precision());
    return wanted_ == Primitive::pdf ? std::move(value) / unit : std::move(value) * unit;
  }

  Estimate from_smaller_tail() {
    Real tail = explore();
    if (tail.estimate() > 0.875) {
      query_.primitive = query_.primitive == Primitive::cdf ? Primitive::sf : Primitive::cdf;
      tail = explore();
    }
    tail = confirm(std::move(tail));
    if (query_.primitive == wanted_) return {.ball = logarithm_ ? log(std::move(tail)) : std::move(tail)};
    if (logarithm_) return {.ball = log1p(-std::move(tail))};
    return {.ball = offset_from(1, -std::move(tail)), .below = 1};
  }

  /// The mean less the point, where the mean is rational.
  [[nodiscard]] std::optional<Rational> exact_excess_of_mean() const {
    const auto mean = exact_moment(*law_, Moment::mean);
    return mean ? std::optional<Rational>(*unit_ * (*mean - query_.t)) : std::nullopt;
  }

  [[nodiscard]] std::optional<Rational> exact_value() const {
    if (wanted_ == Primitive::stoploss && query_.t <= 0) return exact_excess_of_mean();
    std::optional<Rational> value = exact_primitive(*law_, wanted_, query_.t);
    if (value && wanted_ == Primitive::pdf) *value /= *unit_;
    if (value && wanted_ == Primitive::stoploss) *value *= *unit_;
    return value;
  }

  bool bound_by_ends(Estimate& latest) const {
    latest.above = strict_lower_bound(*law_, wanted_, query_.t);
    const auto bound = strict_upper_bound(*law_, wanted_, query_.t);
    if (bound) latest.below = wanted_ == Primitive::pdf ? Rational(*bound / *unit_) : *bound;
    return latest.above || bound;
  }

  /// 0 < stoploss(t) - (mean - t) <= t cdf(t): see "Stop-loss and TVaR" in docs/proofs/evaluation.md.
  bool bound_by_mean(Estimate& latest) {
    const auto excess = exact_excess_of_mean();
    if (!excess || *excess <= 0) return false;
    const Real most = scaled(Real(query_.t, 64_bits) * plan_->enclose({Primitive::cdf, query_.t, 32}));
    latest.intersect(offset_from(*excess, hull(Real::zero(query_.bits), most)));
    latest.above = excess;
    return true;
  }

  const Rational* unit_;
  const StandardLaw* law_;
  MethodPlan* plan_;
  Primitive wanted_;
  bool logarithm_;
  Query query_;
};

/// Outside the support or at one of its ends, where the value is 0 or 1.
std::unique_ptr<Source> zero_or_one(Quantity quantity, bool is_one) {
  if (!info(quantity).is_logarithm()) return exactly(Rational(is_one ? 1 : 0));
  return exactly(is_one ? Number() : Number::infinity(-1));
}

}  // namespace

std::unique_ptr<Source> pointwise_source(const Scale& scale, MethodPlan& plan, Quantity quantity,
                                         const Number& x) {
  const Primitive primitive = primitive_of(quantity);
  const Methods& methods = plan.methods();
  if (x >= scale.upper_end()) return zero_or_one(quantity, primitive == Primitive::cdf);
  if (primitive == Primitive::stoploss) {
    if (!x.is_finite() || !moment_is_finite(methods.law(), Moment::mean)) return exactly(Number::infinity());
  } else if (!x.is_finite()) {
    return zero_or_one(quantity, primitive == Primitive::sf);
  }
  Rational t = scale.standardised(x.rational());
  const bool is_trivial = primitive == Primitive::pdf ? methods.support().pdf_vanishes(t)
                                                      : primitive != Primitive::stoploss && t <= 0 &&
                                                            !methods.support().has_atom_at(t);
  if (is_trivial) return zero_or_one(quantity, primitive == Primitive::sf);
  return std::make_unique<PointSource>(scale, plan, quantity, std::move(t));
}

}  // namespace paretosum::detail
