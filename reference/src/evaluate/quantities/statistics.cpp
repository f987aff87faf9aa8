#include "evaluate/quantities/sources.hpp"
#include "law/masses.hpp"
#include "law/moments.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

Moment moment_behind(Statistic which) {
  if (which == Statistic::mean) return Moment::mean;
  if (which == Statistic::variance || which == Statistic::standard_deviation) return Moment::variance;
  return which == Statistic::skewness ? Moment::skewness : Moment::excess_kurtosis;
}

/// shift + factor * (a term's moment), or its square root: cumulants add over the terms.
class MomentSource final : public Source {
 public:
  MomentSource(const Law& law, Statistic which, const Stop& stop)
      : law_(standardised(law)), stop_(&stop), which_(which), moment_(moment_behind(which)) {
    if (moment_ == Moment::mean) {
      shift_ = law.lower_end();
      factor_ = law.beta() * law.n();
    } else if (moment_ == Moment::variance) {
      factor_ = law.beta() * law.beta() * law.n();
    } else {
      shift_ = which == Statistic::kurtosis ? 3 : 0;
      factor_ = Rational(1) / law.n();  // for the skewness, this is the factor of its square
    }
  }

  Estimate estimate(slong bits) override {
    const Real term = term_moment(law_, moment_, bits, *stop_);
    const Real factor(factor_, bits + 16);
    if (which_ == Statistic::skewness) return {.ball = term * sqrt(factor)};
    if (which_ == Statistic::standard_deviation) return {.ball = sqrt(term * factor)};
    return {.ball = offset_from(shift_, term * factor)};
  }

  bool sharpen(Estimate& latest) override {
    std::optional<Rational> value = exact_term_moment(law_, moment_);
    if (value) value = shift_ + factor_ * *value;
    if (value && *value != 0 && (which_ == Statistic::skewness || which_ == Statistic::standard_deviation)) {
      value = rational_power(*value, Rational(1, 2));
      // The ball of a skewness that is not 0 has a sign.
      if (value && latest.ball.is_negative()) value = -*value;
    }
    if (value) latest.settle(*value);
    return value.has_value();
  }

  [[nodiscard]] slong max_extra_bits() const override { return slong{1} << 18U; }

 private:
  StandardLaw law_;
  const Stop* stop_;
  Statistic which_;
  Moment moment_;
  Rational shift_, factor_;
};

class WeightSource final : public Source {
 public:
  WeightSource(const Law& law, std::uint64_t k) : law_(standardised(law)), k_(k) {}

  Estimate estimate(slong bits) override { return {.ball = binomial_weight(law_, k_, bits), .below = 1}; }

  bool sharpen(Estimate& latest) override {
    const auto value = exact_binomial_weight(law_, k_);
    if (value) latest.settle(*value);
    return value.has_value();
  }

 private:
  StandardLaw law_;
  std::uint64_t k_;
};

}  // namespace

std::unique_ptr<Source> weight_source(const Law& law, std::uint64_t k) {
  return std::make_unique<WeightSource>(law, k);
}

std::unique_ptr<Source> statistic_source(const Law& law, Statistic which, const Stop& stop) {
  if (which == Statistic::atom) return law.model() == Model::censored ? weight_source(law, 0) : exactly({});
  const StandardLaw standard = standardised(law);
  const Moment moment = moment_behind(which);
  if (moment_is_finite(standard, moment)) return std::make_unique<MomentSource>(law, which, stop);
  const Moment prerequisite = moment == Moment::variance ? Moment::mean : Moment::variance;
  const bool defined = moment == Moment::mean || moment_is_finite(standard, prerequisite);
  return defined ? exactly(Number::infinity()) : nullptr;
}

}  // namespace paretosum::detail
