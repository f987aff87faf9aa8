#include <string>

#include "evaluate/quantile/quantile_search.hpp"
#include "evaluate/quantities/sources.hpp"
#include "law/exact_values.hpp"
#include "law/masses.hpp"
#include "law/messages.hpp"
#include "law/moments.hpp"

namespace paretosum::detail {
namespace {

Rational unstandardised(const Law& law, const Rational& t) { return law.lower_end() + law.beta() * t; }

/// A value that lies strictly inside the support.
Estimate inside_support(const Law& law, Real ball) {
  Estimate estimate{.ball = std::move(ball), .above = law.lower_end()};
  if (law.is_bounded()) estimate.below = law.tau().rational() * law.n();
  return estimate;
}

class QuantileSource final : public Source {
 public:
  QuantileSource(const Law& law, Route& route, Level level, Rational tail)
      : law_(&law),
        standard_(&route.methods().law()),
        tail_(std::move(tail)),
        search_(route, std::move(level), -law.lower_end() / law.beta()) {}

  Estimate estimate(slong bits) override {
    search_.narrow(bits);
    const auto end = [&](const Rational& t) { return Real(unstandardised(*law_, t), bits + 16); };
    return inside_support(*law_, hull(end(search_.lower()), end(search_.upper())));
  }

  bool sharpen(Estimate& latest) override {
    const auto t = exact_quantile(*standard_, tail_, search_.lower(), search_.upper());
    if (t) latest.settle(unstandardised(*law_, *t));
    return t.has_value();
  }

 private:
  const Law* law_;
  const StandardLaw* standard_;
  Rational tail_;
  QuantileSearch search_;
};

/// See "Stop-loss and TVaR" in docs/proofs/evaluation.md.
class TvarSource final : public Source {
 public:
  TvarSource(const Law& law, Route& route, Level level, Rational tail)
      : law_(&law),
        standard_(&route.methods().law()),
        route_(&route),
        tail_(std::move(tail)),
        search_(route, std::move(level), 0) {}

  Estimate estimate(slong bits) override {
    const Real standard = standard_tvar(bits);
    return inside_support(
        *law_, offset_from(law_->lower_end(), standard * Real(law_->beta(), standard.precision())));
  }

  bool sharpen(Estimate& latest) override {
    const auto t = exact_quantile(*standard_, tail_, search_.lower(), search_.upper());
    if (const auto stoploss = t ? exact_primitive(*standard_, Primitive::stoploss, *t) : std::nullopt) {
      latest.settle(unstandardised(*law_, *t + *stoploss / tail_));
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
      const Real lower(search_.lower(), precision);
      const auto negligible = [&](const Real& error) {
        return certainly_less(ldexp(abs(error), bits), lower);
      };
      const Real fall = Real(search_.upper() - search_.lower(), precision) * search_.excess_at_lower() / tail;
      if (negligible(fall)) {
        const Real stoploss = route_->enclose({Primitive::stoploss, search_.lower(), bits});
        return lower + stoploss / tail + hull(Real::zero(precision), fall);
      }
      if (!standard_->term.is_bounded()) continue;
      const Real end(standard_->term.cell_width * standard_->count.n(), precision);
      if (negligible(end - lower)) return hull(lower, end);
    }
  }

  /// tvar - mean = p (mean - m) / (1 - p) > 0, where m is the mean of the quantiles below p.
  bool bound_by_mean(Estimate& latest) const {
    const auto term_mean = exact_term_moment(*standard_, Moment::mean);
    if (!term_mean) return false;
    const Rational mean = *term_mean * standard_->count.n();
    const slong precision = latest.ball.precision();
    const Real lower_mean = hull(Real::zero(precision), Real(search_.upper(), precision));
    const Real odds(law_->beta() * (1 - tail_) / tail_, precision);
    latest.above = unstandardised(*law_, mean);
    latest.intersect(offset_from(*latest.above, odds * (Real(mean, precision) - lower_mean)));
    return true;
  }

  const Law* law_;
  const StandardLaw* standard_;
  Route* route_;
  Rational tail_;
  QuantileSearch search_;
};

}  // namespace

std::unique_ptr<Source> quantile_source(const Law& law, Route& route, Quantity quantity, const Number& x) {
  if (!x.is_finite() || x.sign() < 0 || x.rational() > 1) {
    throw InputError("x must be a probability from 0 to 1 for " + std::string(name(quantity)) + ", not " +
                     brief_text(x));
  }
  const StandardLaw& standard = route.methods().law();
  const Rational p = quantity == Quantity::isf ? Rational(1 - x.rational()) : x.rational();
  Rational tail = 1 - p;
  const bool is_tvar = quantity == Quantity::tvar;
  if (is_tvar && !moment_is_finite(standard, Moment::mean)) return exactly(Number::infinity());
  if (p == 0)
    return is_tvar ? statistic_source(law, Statistic::mean, route.stop()) : exactly(law.lower_end());
  const auto mass_above = tail == 0 ? std::nullopt : mass_beside_atom(standard, tail, route.stop());
  if (!mass_above) return exactly(law.upper_end());
  Level level(standard, p, *mass_above);
  if (is_tvar) return std::make_unique<TvarSource>(law, route, std::move(level), std::move(tail));
  return std::make_unique<QuantileSource>(law, route, std::move(level), std::move(tail));
}

}  // namespace paretosum::detail
