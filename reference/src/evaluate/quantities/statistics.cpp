#include <functional>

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

/// shift + factor * (the standard law's moment), or its square root.
class MomentSource final : public Source {
 public:
  MomentSource(const Scale& scale, const StandardLaw& law, Statistic which, const Stop& stop)
      : law_(&law), stop_(&stop), which_(which), moment_(moment_behind(which)) {
    if (which == Statistic::mean) shift_ = scale.origin();
    if (which == Statistic::kurtosis) shift_ = 3;
    if (moment_ <= Moment::variance) factor_ = scale.unit();
    if (moment_ == Moment::variance) factor_ *= scale.unit();
  }

  Estimate estimate(slong bits) override {
    const Real scaled = moment_of(*law_, moment_, bits, *stop_) * Real(factor_, bits + 16);
    return {.ball = which_ == Statistic::standard_deviation ? sqrt(scaled) : offset_from(shift_, scaled)};
  }

  bool sharpen(Estimate& latest) override {
    std::optional<Rational> value = exact_moment(*law_, moment_);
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
  const StandardLaw* law_;
  const Stop* stop_;
  Statistic which_;
  Moment moment_;
  Rational shift_ = 0, factor_ = 1;
};

/// A probability below 1 that has a closed form.
class MassSource final : public Source {
 public:
  MassSource(std::function<Real(slong)> ball, std::function<std::optional<Rational>()> exact)
      : ball_(std::move(ball)), exact_(std::move(exact)) {}

  Estimate estimate(slong bits) override { return {.ball = ball_(bits), .below = 1}; }

  bool sharpen(Estimate& latest) override {
    const auto value = exact_();
    if (value) latest.settle(*value);
    return value.has_value();
  }

 private:
  std::function<Real(slong)> ball_;
  std::function<std::optional<Rational>()> exact_;
};

}  // namespace

std::unique_ptr<Source> atom_source(const StandardLaw& law, const Rational& t) {
  if (law.count.most() == 0U) return exactly(Rational(t == 0 ? 1 : 0));
  return std::make_unique<MassSource>([&law, t](slong bits) { return Support(law).mass_at(t, bits); },
                                      [&law, t] { return Support(law).exact_mass_at(t); });
}

std::unique_ptr<Source> weight_source(const StandardLaw& law, std::uint64_t k) {
  return std::make_unique<MassSource>([&law, k](slong bits) { return binomial_weight(law, k, bits); },
                                      [&law, k] { return exact_binomial_weight(law, k); });
}

std::unique_ptr<Source> moment_source(const Scale& scale, const StandardLaw& law, Statistic which,
                                      const Stop& stop) {
  const Moment moment = moment_behind(which);
  if (law.count.most() == 0U) return moment <= Moment::variance ? exactly({}) : nullptr;
  if (moment_is_finite(law, moment)) return std::make_unique<MomentSource>(scale, law, which, stop);
  const Moment prerequisite = moment == Moment::variance ? Moment::mean : Moment::variance;
  const bool defined = moment == Moment::mean || moment_is_finite(law, prerequisite);
  return defined ? exactly(Number::infinity()) : nullptr;
}

}  // namespace paretosum::detail
