#include "inversion/line/line.hpp"

#include "inversion/power_sums.hpp"
#include "law/rationals.hpp"

// docs/proofs/shared-contours.md, "Vertical lines".
namespace paretosum::detail::inversion {
namespace {

/// exp(xt + addend), to `bits`.
Real exp_of_product(const Rational& x, const Rational& t, const Real& addend, slong bits) {
  const Rational product = x * t;
  return exp(Real(product, bits + whole_bits(rough_log2(product))) + addend).at(bits);
}

}  // namespace

Line::Line(const StandardLaw& law, LinePlan plan, const Stop& stop)
    : plan_(std::move(plan)), weights_(plan_.cutoff.nodes), error_(plan_.cutoff.error) {
  const slong precision = plan_.bits + plan_.guard_bits;
  const CountSeries series(law.count, precision);
  TermParts parts(law, precision, stop);
  const Real x(plan_.x, precision);
  const Real step(plan_.step.get(), precision + 64);
  const Real share = step / Real::pi(precision);
  Real largest;
  slong spare = 0;
  for (slong k = 0; k < weights_.size(); ++k) {
    stop.check();
    const slong bits = precision - spare;
    const Real y = step * k;
    Complex weight = series.shape(0, parts.whole(plan_.x, y, bits)) * share.at(bits);
    if (plan_.order > 0) weight /= pow(Complex(x, y).at(bits), plan_.order);
    if (k == 0) {
      weight = ldexp(weight, -1);
      largest = weight.size_above();
    }
    // The next node is seldom much larger than this one, so it can spare the bits that this one could.
    spare = std::min(whole_bits((largest / weight.size_above()).log2_estimate() - 12), plan_.bits - 24);
    spare = std::max(spare, slong{0});
    error_ += weight.radius();
    acb_get_mid(weights_[k], weight.get());
  }
}

Real Line::at(const Rational& t) const {
  const slong precision = plan_.bits + polynomial_guard_bits(weights_.size());
  const Real phase = plan_.step * Real(t, precision + whole_bits(rough_log2(t) + plan_.step.log2_estimate()));
  const Complex turn = exp(Complex(Real(), phase)).at(precision);
  Complex sum = Complex::zero(precision);
  _acb_poly_evaluate_rectangular(sum.get(), weights_[0], weights_.size(), turn.get(), precision);
  sum.add_error(error_);
  Real value = sum.real() * exp_of_product(plan_.x, t, Real(), precision);
  for (const LinePlan::Aliases& aliases : plan_.aliases)
    value.add_error(exp_of_product(aliases.x, t, aliases.log_weight, bound_bits));
  return value;
}

Lines::Choice Lines::choose(const Request& request, const Rational& t, const Stop& stop) const {
  const double nats = static_cast<double>(request.level) * nats_per_bit;
  const std::optional<Band> band = ladder_.band(request.side, t, nats, stop);
  if (!band) return {};
  Choice choice{{request, band->inner}, {}, {}};
  choice.plan = plans_.get(choice.key, 1024, [&] {
    return plan_line(*law_, *band, {request.order, nats, nats, request.most_nodes}, stop);
  });
  if (const std::optional<LinePlan>& plan = *choice.plan) {
    const auto nodes = static_cast<double>(plan->cutoff.nodes);
    choice.effort = {nodes * lomax_seconds(plan->bits + plan->guard_bits) * (law_->term.is_bounded() ? 2 : 1),
                     (400 + 3 * nodes) * product_seconds(plan->bits)};
  }
  return choice;
}

Real Lines::at(const Choice& choice, const Rational& t, const Stop& stop) const {
  const LinePlan& plan = choice.plan->value();
  return lines_
      .get(choice.key, bytes_of_balls(2 * plan.cutoff.nodes, plan.bits),
           [&] { return Line(*law_, plan, stop); })
      ->at(t);
}

}  // namespace paretosum::detail::inversion
