// See "The limited expected value" in docs/proofs/evaluation.md.

#include <algorithm>
#include <cmath>

#include "evaluate/quantities/sources.hpp"
#include "law/exact_values.hpp"
#include "law/moments.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

/// E min(S, x), for x inside the support.
class LimitedMeanSource final : public Source {
 public:
  LimitedMeanSource(const Scale& scale, MethodPlan& plan, Rational t)
      : scale_(&scale), law_(&plan.methods().law()), plan_(&plan), t_(std::move(t)) {}

  Estimate estimate(slong bits) override {
    bits_ = bits;
    return {.ball = scale_->unstandardised(standard_value()), .below = scale_->unstandardised(t_)};
  }

  bool sharpen(Estimate& latest) override {
    if (const auto exact = exact_limited_mean(*law_, t_)) {
      latest.settle(scale_->unstandardised(*exact));
      return true;
    }
    // It is just below the mean far to the right, and just below t P(T > 0) far to the left.
    const auto none = law_->count.exact_mass(0);
    const auto mean = plan_->methods().is_stand_in() ? std::nullopt : exact_moment(*law_, Moment::mean);
    Rational most = t_ * (1 - none.value_or(0));
    if (mean && *mean < most) most = *mean;
    latest.below = scale_->unstandardised(most);
    if (most == t_) {
      const Real lost = Real(t_ * scale_->unit(), 64_bits) * plan_->enclose({Primitive::cdf, t_, 32});
      latest.intersect(offset_from(*latest.below, hull(Real::zero(bits_), -lost)));
    }
    return true;
  }

 private:
  Real standard_value() {
    const Support& support = plan_->methods().support();
    Real most = Real(t_, bits_ + 16) * support.mass_above_zero(bits_ + 16);
    if (t_ <= support.start()) return most;
    const Rational rest = t_ - support.start();
    if (!law_->term.is_bounded() || rest < law_->term.cell_width) {
      const Real first_below = term_cdf(law_->term, rest, 32);
      if (first_below.log2_estimate() < static_cast<double>(-bits_ - 2)) {
        return most + most * hull(Real::zero(bits_), -first_below);
      }
    }
    const Stop& stop = plan_->stop();
    const double log2_excess =
        moment_of(*law_, Moment::mean, 16, stop).log2_estimate() - most.log2_estimate();
    const slong bits = bits_ + 8 * static_cast<slong>(std::ceil(std::max(0.0, log2_excess) / 8));
    return moment_of(*law_, Moment::mean, bits + 8, stop) - plan_->enclose({Primitive::stoploss, t_, bits});
  }

  const Scale* scale_;
  const StandardLaw* law_;
  MethodPlan* plan_;
  Rational t_;
  slong bits_ = 0;
};

}  // namespace

std::unique_ptr<Source> limited_mean_source(const Scale& scale, MethodPlan& plan, const Number& x) {
  if (x <= Number(scale.origin())) return exactly(x);
  if (x >= scale.upper_end()) return moment_source(scale, plan.methods().law(), Statistic::mean, plan.stop());
  return std::make_unique<LimitedMeanSource>(scale, plan, scale.standardised(x.rational()));
}

}  // namespace paretosum::detail
