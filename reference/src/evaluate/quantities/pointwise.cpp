#include "evaluate/quantities/sources.hpp"
#include "law/exact_values.hpp"
#include "law/masses.hpp"
#include "law/moments.hpp"

namespace paretosum::detail {
namespace {

Primitive primitive_of(Quantity quantity) {
  if (quantity == Quantity::pdf || quantity == Quantity::logpdf) return Primitive::pdf;
  if (quantity == Quantity::cdf || quantity == Quantity::logcdf) return Primitive::cdf;
  return quantity == Quantity::stoploss ? Primitive::stoploss : Primitive::sf;
}

bool is_logarithm(Quantity quantity) {
  return quantity == Quantity::logpdf || quantity == Quantity::logcdf || quantity == Quantity::logsf;
}

/// A quantity at a point of the standard law that is finite, and below the upper end.
class PointSource final : public Source {
 public:
  PointSource(const Law& law, Route& route, Quantity quantity, Rational t)
      : beta_(&law.beta()),
        law_(&route.methods().law()),
        route_(&route),
        wanted_(primitive_of(quantity)),
        logarithm_(is_logarithm(quantity)),
        query_{wanted_, std::move(t)} {
    if (is_tail()) query_.primitive = route.methods().guess().smaller_tail(query_.t);
  }

  Estimate estimate(slong bits) override {
    query_.bits = bits;
    if (is_tail()) return from_smaller_tail();
    const Real value =
        scaled(query_.t > 0 ? route_->enclose(query_)
                            : edge_value(*law_, wanted_, query_.t, bits, route_->stop()).value());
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

  /// From the standard law's units to the sum's.
  [[nodiscard]] Real scaled(Real value) const {
    if (*beta_ == 1) return value;
    const Real beta(*beta_, value.precision());
    return wanted_ == Primitive::pdf ? std::move(value) / beta : std::move(value) * beta;
  }

  Estimate from_smaller_tail() {
    Real tail = route_->explore(query_);
    if (tail.estimate() > 0.875) {
      query_.primitive = query_.primitive == Primitive::cdf ? Primitive::sf : Primitive::cdf;
      tail = route_->explore(query_);
    }
    tail = route_->confirm(query_, std::move(tail));
    if (query_.primitive == wanted_) return {.ball = logarithm_ ? log(std::move(tail)) : std::move(tail)};
    if (logarithm_) return {.ball = log1p(-std::move(tail))};
    return {.ball = offset_from(1, -std::move(tail)), .below = 1};
  }

  /// The mean less the point, where the mean is rational.
  [[nodiscard]] std::optional<Rational> exact_excess_of_mean() const {
    const auto mean = exact_term_moment(*law_, Moment::mean);
    return mean ? std::optional<Rational>(*beta_ * (*mean * law_->count.n() - query_.t)) : std::nullopt;
  }

  [[nodiscard]] std::optional<Rational> exact_value() const {
    if (wanted_ == Primitive::stoploss && query_.t <= 0) return exact_excess_of_mean();
    std::optional<Rational> value = exact_primitive(*law_, wanted_, query_.t);
    if (value && wanted_ == Primitive::pdf) *value /= *beta_;
    if (value && wanted_ == Primitive::stoploss) *value *= *beta_;
    return value;
  }

  bool bound_by_ends(Estimate& latest) const {
    latest.above = strict_lower_bound(*law_, wanted_);
    const auto bound = strict_upper_bound(*law_, wanted_, query_.t);
    if (bound) latest.below = wanted_ == Primitive::pdf ? Rational(*bound / *beta_) : *bound;
    return latest.above || bound;
  }

  /// 0 < stoploss(t) - (mean - t) <= t cdf(t): see "Stop-loss and TVaR" in docs/proofs/evaluation.md.
  bool bound_by_mean(Estimate& latest) {
    const auto excess = exact_excess_of_mean();
    if (!excess || *excess <= 0) return false;
    const Real most = scaled(Real(query_.t, 64_bits) * route_->enclose({Primitive::cdf, query_.t, 32}));
    latest.intersect(offset_from(*excess, hull(Real::zero(query_.bits), most)));
    latest.above = excess;
    return true;
  }

  const Rational* beta_;
  const StandardLaw* law_;
  Route* route_;
  Primitive wanted_;
  bool logarithm_;
  Query query_;
};

/// Outside the support or at one of its ends, where the value is 0 or 1.
std::unique_ptr<Source> zero_or_one(Quantity quantity, bool is_one) {
  if (!is_logarithm(quantity)) return exactly(Rational(is_one ? 1 : 0));
  return exactly(is_one ? Number() : Number::infinity(-1));
}

}  // namespace

std::unique_ptr<Source> pointwise_source(const Law& law, Route& route, Quantity quantity, const Number& x) {
  const Primitive primitive = primitive_of(quantity);
  if (x >= law.upper_end()) return zero_or_one(quantity, primitive == Primitive::cdf);
  if (primitive == Primitive::stoploss) {
    if (!x.is_finite() || !moment_is_finite(route.methods().law(), Moment::mean))
      return exactly(Number::infinity());
  } else if (!x.is_finite()) {
    return zero_or_one(quantity, primitive == Primitive::sf);
  }
  Rational t = x.rational();
  if (law.mu() != 0) t -= law.lower_end();
  if (law.beta() != 1) t /= law.beta();
  const bool at_jump = primitive == Primitive::pdf && law.n() == 1 && t == 0;
  if (t <= 0 && primitive != Primitive::stoploss && !at_jump)
    return zero_or_one(quantity, primitive == Primitive::sf);
  return std::make_unique<PointSource>(law, route, quantity, std::move(t));
}

}  // namespace paretosum::detail
