#include "evaluate/quantile/quantile_search.hpp"
#include "evaluate/quantities/sources.hpp"
#include "law/exact_values.hpp"
#include "law/moments.hpp"

namespace paretosum::detail {
namespace {

/// A value that lies strictly inside the support.
Estimate inside_support(const Scale& scale, Real ball) {
  Estimate estimate{.ball = std::move(ball), .above = scale.origin()};
  if (scale.upper_end().is_finite()) estimate.below = scale.upper_end().rational();
  return estimate;
}

class QuantileSource final : public Source {
 public:
  QuantileSource(const Scale& scale, MethodPlan& plan, Level level, Rational tail)
      : scale_(&scale),
        standard_(&plan.methods().law()),
        tail_(std::move(tail)),
        search_(plan, std::move(level), scale.standardised(0)) {}

  Estimate estimate(slong bits) override {
    search_.narrow(bits);
    if (search_.exact()) return {.exact = scale_->unstandardised(*search_.exact())};
    const auto end = [&](const Rational& t) { return Real(scale_->unstandardised(t), bits + 16); };
    return inside_support(*scale_, hull(end(search_.lower()), end(search_.upper())));
  }

  bool sharpen(Estimate& latest) override {
    const auto t = exact_quantile(*standard_, tail_, search_.lower(), search_.upper());
    if (t) latest.settle(scale_->unstandardised(*t));
    return t.has_value();
  }

 private:
  const Scale* scale_;
  const StandardLaw* standard_;
  Rational tail_;
  QuantileSearch search_;
};

/// See "Stop-loss and TVaR" in docs/proofs/evaluation.md.
class TvarSource final : public Source {
 public:
  TvarSource(const Scale& scale, MethodPlan& plan, Level level, Rational tail)
      : scale_(&scale),
        standard_(&plan.methods().law()),
        plan_(&plan),
        tail_(std::move(tail)),
        search_(plan, std::move(level), 0) {}

  Estimate estimate(slong bits) override {
    return inside_support(*scale_, scale_->unstandardised(standard_tvar(bits)));
  }

  bool sharpen(Estimate& latest) override {
    const auto t = search_.exact() ? search_.exact()
                                   : exact_quantile(*standard_, tail_, search_.lower(), search_.upper());
    if (const auto stoploss = t ? exact_primitive(*standard_, Primitive::stoploss, *t) : std::nullopt) {
      latest.settle(scale_->unstandardised(Rational(*t + *stoploss / tail_)));
      return true;
    }
    return bound_by_mean(latest);
  }

 private:
  /// The tvar is the least value of the convex h(t) = t + stoploss(t) / tail. So it lies between h(lower) and
  /// the tangent at `lower`, and the error is quadratic in the bracket's width.
  Real standard_tvar(slong bits) {
    const slong precision = bits + 16;
    const Real tail(tail_, precision);
    for (slong bracket_bits = bits / 2 + 12;; bracket_bits += bits / 4 + 8) {
      search_.narrow(bracket_bits);
      const Rational& t = search_.exact() ? *search_.exact() : search_.lower();
      const Real lower(t, precision);
      const auto h = [&] { return lower + plan_->enclose({Primitive::stoploss, t, bits}) / tail; };
      if (search_.exact()) return h();
      const auto negligible = [&](const Real& error) {
        return certainly_less(ldexp(abs(error), bits), lower);
      };
      const Real fall = Real(search_.upper() - search_.lower(), precision) * search_.excess_at_lower() / tail;
      if (negligible(fall)) return h() + hull(Real::zero(precision), fall);
      const auto& top = plan_->methods().support().top();
      if (!top) continue;
      const Real end(*top, precision);
      if (negligible(end - lower)) return hull(lower, end);
    }
  }

  /// tvar - mean = p (mean - m) / (1 - p) > 0, where m is the mean of the quantiles below p.
  bool bound_by_mean(Estimate& latest) const {
    const auto mean = search_.exact() ? std::nullopt : exact_moment(*standard_, Moment::mean);
    if (!mean) return false;
    const slong precision = latest.ball.precision();
    const Real lower_mean = hull(Real::zero(precision), Real(search_.upper(), precision));
    const Real odds(scale_->unit() * (1 - tail_) / tail_, precision);
    latest.above = scale_->unstandardised(*mean);
    latest.intersect(offset_from(*latest.above, odds * (Real(*mean, precision) - lower_mean)));
    return true;
  }

  const Scale* scale_;
  const StandardLaw* standard_;
  MethodPlan* plan_;
  Rational tail_;
  QuantileSearch search_;
};

}  // namespace

std::unique_ptr<Source> quantile_source(const Scale& scale, MethodPlan& plan, Quantity quantity,
                                        const Rational& x) {
  const StandardLaw& law = plan.methods().law();
  const Support& support = plan.methods().support();
  const Rational p = quantity == Quantity::isf ? Rational(1 - x) : x;
  Rational tail = 1 - p;
  const bool is_tvar = quantity == Quantity::tvar;
  if (is_tvar && !moment_is_finite(law, Moment::mean)) return exactly(Number::infinity());
  if (tail == 0) return exactly(scale.upper_end());
  const auto mass_below = support.excess_over_atom(p, 0, plan.stop());
  if (!mass_below) {
    // The quantile is at the origin, so the tvar is the mean of T over the tail.
    return is_tvar ? moment_source(scale.stretched(1 / tail), law, Statistic::mean, plan.stop())
                   : exactly(scale.origin());
  }
  const auto mass_above =
      support.top() ? support.excess_over_atom(tail, *support.top(), plan.stop()) : Real(tail, 64_bits);
  if (!mass_above) return exactly(scale.upper_end());
  Level level(support, p, *mass_below, *mass_above);
  if (is_tvar) return std::make_unique<TvarSource>(scale, plan, std::move(level), std::move(tail));
  return std::make_unique<QuantileSource>(scale, plan, std::move(level), std::move(tail));
}

}  // namespace paretosum::detail
