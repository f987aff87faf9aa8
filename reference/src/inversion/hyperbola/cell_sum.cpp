#include "inversion/hyperbola/cell_sum.hpp"

#include <bit>

#include "law/masses.hpp"
#include "law/rationals.hpp"

// docs/proofs/shared-contours.md, "One integral for each knot".
namespace paretosum::detail::inversion {
namespace {

/// Past this many knots, nothing is planned.
constexpr long most_knots = 1 << 16;

/// The transform of one knot's part: P^(j)(a) (atom - b)^j / j!. For the pdf, less its limit at infinity.
class KnotTransform {
 public:
  KnotTransform(const StandardLaw& law, std::uint64_t knot, int order, const ScaledHyperbola& contour)
      : knot_(knot),
        has_limit_(order == 0 && !law.count.is_fixed() && (knot == 0 || law.term.model == Model::censored)),
        guard_(has_limit_ ? contour.limit_guard() : 0),
        precision_(contour.plan().precision + guard_),
        series_(law.count, precision_),
        ways_(series_.ways(knot)) {
    if (law.term.model == Model::censored) atom_ = mass_beyond(law.term, 1, precision_).at(precision_);
    if (has_limit_) limit_ = product(Complex::zero(precision_), Complex(atom_)).real();
  }

  [[nodiscard]] Complex at(const ScaledHyperbola& contour, slong k) const {
    const slong bits = contour.head(k).precision();
    const Complex edge = knot_ > 0 ? -contour.overhang(k) + atom_.at(bits + guard_) : Complex();
    const Complex value = product(Complex(contour.head(k).get(), bits + guard_), edge);
    return (has_limit_ ? value - limit_ : value).at(bits);
  }

  [[nodiscard]] Real bound(const SectorBounds& bounds) const {
    Real plain = ways_.at(bound_bits) * exp(log_knot_bound(series_, bounds, knot_).upper()) + limit_;
    if (!has_limit_) return plain;
    // A power series in a and -b whose coefficients are not negative.
    const Real majorant = ways_ * exp(series_.log_shape(knot_, Real(bounds.head.get(), precision_))) *
                          pow(atom_ + bounds.overhang, knot_);
    return lesser_bound(plain, majorant - limit_);
  }

 private:
  [[nodiscard]] Complex product(const Complex& head, const Complex& edge) const {
    const Complex shape = series_.shape(knot_, head);
    return knot_ == 0 ? shape : shape * pow(edge, knot_) * ways_.at(head.precision());
  }

  std::uint64_t knot_;
  bool has_limit_;
  slong guard_, precision_;
  CountSeries series_;
  Real ways_, atom_, limit_;
};

Real sum_over_nodes(const NodeSum& rule, const ScaledHyperbola& contour, const Rational& u,
                    const Stop& stop) {
  const Hyperbola& hyperbola = contour.hyperbola();
  const slong precision = contour.plan().precision;
  const Real point(u, precision + 16);
  const double rough_point = point.estimate();
  Real sum = Real::zero(precision);
  for (slong k = 0; k < hyperbola.size(); ++k) {
    stop.check();
    const slong bits = hyperbola.bits_at(k, contour.plan().transform_bits, rough_point) + 8;
    const Complex exponential = exp(hyperbola.node(k).at(bits) * point.at(bits));
    sum += (exponential * Complex(rule.weights[k], bits)).imag();
  }
  sum.add_error(rule.error);
  return sum;
}

}  // namespace

CellSum::CellSum(StandardLaw law, slong level, const Stop& stop, Hyperbolas::Adjust adjust)
    : hyperbolas_(std::move(law), level, stop, std::move(adjust)) {}

std::uint64_t CellSum::most_for(const Rational& t) const {
  const StandardLaw& law = hyperbolas_.law();
  if (law.count.dispersion() <= 0 || !law.term.is_bounded()) return 0;
  return std::bit_ceil(std::max<std::uint64_t>(8, last_knot_below(law, t)));
}

NodeSum CellSum::build_rule(const Part& part, const ScaledHyperbola& contour, const Stop& stop) const {
  contour.complete(part.knot > 0, stop);
  const Hyperbola& hyperbola = contour.hyperbola();
  const KnotTransform transform(hyperbolas_.law(), part.knot, part.order, contour);
  NodeSum rule{
      ComplexVector(hyperbola.size()), Real::zero(bound_bits),
      contour.rule_error(part.order, [&](const SectorBounds& bounds) { return transform.bound(bounds); })};
  for (slong k = 0; k < hyperbola.size(); ++k) {
    stop.check();
    const Complex weight = transform.at(contour, k) * contour.weight(part.order, k);
    // A radius counts only as much as exp(su) lets it.
    rule.error += weight.radius() * hyperbola.largest_exponential(k);
    rule.size += weight.size_above();
    acb_get_mid(rule.weights[k], weight.get());
  }
  return rule;
}

std::shared_ptr<const NodeSum> CellSum::rule(const Part& part, const ScaledHyperbola& contour,
                                             const Stop& stop) const {
  return rules_.get(part, bytes_of_balls(2 * contour.hyperbola().size(), contour.plan().precision),
                    [&] { return build_rule(part, contour, stop); });
}

Real CellSum::part_at(const Part& part, const ScaledHyperbola& contour, const Rational& u,
                      const Stop& stop) const {
  const slong exponent = part.scale.exponent;
  const Rational scaled = exponent >= 0 ? Rational(u >> exponent) : Rational(u << -exponent);
  if (contour.plan().expansion_bits == 0)
    return sum_over_nodes(*rule(part, contour, stop), contour, scaled, stop);

  const slong precision = contour.plan().precision;
  const int index = panel_index(scaled);
  const auto expansion =
      expansions_.get({part, index}, bytes_of_balls(contour.expander().most_terms(), precision),
                      [&] { return contour.expander().expand(*rule(part, contour, stop), index); });
  const Real distance(Rational(scaled - panel(index).centre), precision);
  Real value = Real::zero(precision);
  _arb_poly_evaluate_rectangular(value.get(), (*expansion)[0], expansion->size(), distance.get(), precision);
  return value;
}

Real CellSum::at(int order, const Rational& t, const Stop& stop) const {
  const StandardLaw& law = hyperbolas_.law();
  Part part{{0, most_for(t)}, 0, order};
  std::shared_ptr<const ScaledHyperbola> contour;
  Real sum;
  Rational u = t;
  for (; sgn(u) > 0; u -= law.term.cell_width, ++part.knot) {
    stop.check();
    if (const slong exponent = hyperbolas_.exponent_for(u, t); !contour || exponent != part.scale.exponent) {
      part.scale.exponent = exponent;
      contour = hyperbolas_.contour(part.scale, stop);
      part.plan = contour->plan();
    }
    Real value = part_at(part, *contour, u, stop);
    if (hyperbolas_.shift() != 0) value *= exp(Real(Rational(hyperbolas_.shift() * u), value.precision()));
    sum += value;
    if (!law.term.is_bounded()) break;
  }
  return u == 0 ? sum + jump_at(law, order, t, sum.precision()) : sum;
}

Effort CellSum::effort(const Rational& t, const Stop& stop) const {
  const StandardLaw& law = hyperbolas_.law();
  if (law.term.is_bounded() && t > law.term.cell_width * most_knots) return {};
  const std::uint64_t last = last_knot_below(law, t);
  const slong top = hyperbolas_.exponent_for(t, t);
  const slong bottom = hyperbolas_.exponent_for(t - law.term.cell_width * whole(last), t);
  const HyperbolaPlan plan = hyperbolas_.plan({top, most_for(t)}, stop);
  const auto parts = static_cast<double>(last + 1);
  const double products = parts * static_cast<double>(plan.shape.nodes) * product_seconds(plan.precision);
  Effort effort{
      hyperbolas_.contour_seconds(plan) * (1 + std::log2(parts) / plan.shape.octaves) + 80 * products,
      plan.expansion_bits > 0 ? 0.6 * products : 40 * products};
  if (bottom != top)
    effort.set_up += hyperbolas_.contour_seconds(hyperbolas_.plan({bottom, most_for(t)}, stop));
  return effort;
}

}  // namespace paretosum::detail::inversion
