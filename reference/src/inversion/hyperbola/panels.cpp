#include "inversion/hyperbola/panels.hpp"

#include <array>

#include "inversion/power_sums.hpp"
#include "inversion/sizes.hpp"

// docs/proofs/shared-contours.md, "Expansions".
namespace paretosum::detail::inversion {
namespace {

constexpr slong fixed_guard_bits = 6;

/// About the bits by which exp(node(k) u) falls at u = 1: a scaling that evens out the nodes.
slong balance(const Hyperbola& hyperbola, slong k) {
  return whole_bits(std::abs(hyperbola.node(k).estimate()) * std::sin(hyperbola.shape().angle) /
                    nats_per_bit);
}

slong taylor_terms(const Hyperbola::Shape& shape, const Panel& panel, slong bits) {
  const double start = taylor_rest(shape, panel, 0).log2_estimate();
  const double gain = start - taylor_rest(shape, panel, 1).log2_estimate();
  return std::max(slong{1}, whole_bits((static_cast<double>(bits) + start) / gain));
}

/// The polynomial, with `error` in its constant term, and without the last terms that add little to that.
RealVector trimmed(RealVector coefficients, const Panel& panel, Real error) {
  const Real radius(panel.radius, bound_bits);
  const Real allowed = ldexp(error, 2);
  slong terms = coefficients.size();
  for (; terms > 1; --terms) {
    const Real last =
        abs(Real(coefficients[terms - 1], bound_bits)) * pow(radius, static_cast<std::uint64_t>(terms - 1));
    if (!certainly_less(error + last, allowed)) break;
    error += last;
  }
  RealVector kept(terms);
  _arb_vec_swap(kept[0], coefficients[0], terms);
  arb_add_error(kept[0], error.get());
  return kept;
}

}  // namespace

const Panel& panel(int index) {
  static const std::array<Panel, panel_count> panels = [] {
    std::array<Panel, panel_count> all;
    for (int k = 0; k < panel_count; ++k) {
      const Rational radius(1, k < 4 ? 8 : 4);
      all.at(k) = {radius * (2 * (k % 4) + 9), radius};
    }
    return all;
  }();
  return panels.at(index);
}

int panel_index(const Rational& u) {
  const auto quarters = static_cast<int>(Integer(4 * u.get_num() / u.get_den()).get_si());
  return quarters < 8 ? quarters - 4 : std::min(quarters / 2, panel_count - 1);
}

Real taylor_rest(const Hyperbola::Shape& shape, const Panel& panel, slong terms) {
  const Real sine = sin(Real(shape.angle, bound_bits));
  const Real centre(panel.centre, bound_bits);
  const Real ratio = Real(panel.radius, bound_bits) / (centre * sine);
  if (!(1 - ratio).is_positive()) return Real::unknown(bound_bits);
  // |rest of exp(s d)| <= ratio^terms exp(|s| radius / ratio), and Re s + |s| sine = c (1 - sine^2).
  return pow(ratio, static_cast<std::uint64_t>(terms)) *
         exp(Real(shape.scale, bound_bits) * centre * (1 - sine * sine));
}

PanelExpander::PanelExpander(const Hyperbola& hyperbola, slong bits, slong precision)
    : hyperbola_(&hyperbola), precision_(precision) {
  for (int index = 0; index < panel_count; ++index) {
    terms_.push_back(taylor_terms(hyperbola.shape(), panel(index), bits));
    rests_.push_back(taylor_rest(hyperbola.shape(), panel(index), terms_.back()));
  }
  const slong rows = *std::max_element(terms_.begin(), terms_.end());
  const slong width = 2 * hyperbola.size();
  RealVector table(rows * width);
  for (slong k = 0; k < hyperbola.size(); ++k) {
    const ComplexVector powers = powers_of(hyperbola.node(k).at(precision + fixed_guard_bits + 8), rows);
    const slong exponent = -balance(hyperbola, k);
    for (slong row = 0; row < rows; ++row) {
      arb_mul_2exp_si(table[row * width + 2 * k], acb_imagref(powers[row]), exponent);
      arb_mul_2exp_si(table[row * width + 2 * k + 1], acb_realref(powers[row]), exponent);
    }
  }
  for (slong row = 0; row < rows; ++row)
    node_powers_.emplace_back(table[row * width], width, precision + fixed_guard_bits);
}

ComplexVector PanelExpander::balanced_exponentials(const Rational& u) const {
  const Real point(u, precision_ + 16);
  ComplexVector values(hyperbola_->size());
  for (slong k = 0; k < values.size(); ++k)
    acb_mul_2exp_si(values[k], exp(hyperbola_->node(k) * point).get(), balance(*hyperbola_, k));
  return values;
}

RealVector PanelExpander::expand(const NodeSum& sum, int index) const {
  const slong size = hyperbola_->size();
  const auto exponentials =
      exponentials_.get(index, 1, [&] { return balanced_exponentials(panel(index).centre); });
  const Hyperbola::Shape& shape = hyperbola_->shape();
  const double centre = panel(index).centre.get_d();
  const double sine = std::sin(shape.angle);
  // The precision is that for u = 4, and exp(su) is smaller here.
  const slong precision = precision_ - whole_bits((4 - centre) * shape.scale * (1 - sine) / nats_per_bit - 1);
  ComplexVector at_centre(size);
  for (slong k = 0; k < size; ++k) {
    acb_mul(at_centre[k], sum.weights[k], (*exponentials)[k], precision);
  }

  const FixedVector fixed(acb_realref(at_centre[0]), 2 * size, precision + fixed_guard_bits);
  RealVector coefficients(terms_.at(index));
  const double bits_per_term = std::log2(sine / panel(index).radius.get_d());
  Real factorial(1, precision);
  for (slong r = 0; r < coefficients.size(); ++r) {
    const slong bits = std::max(precision - whole_bits(bits_per_term * static_cast<double>(r)), slong{40});
    const Real dot = fixed.dot(node_powers_.at(r), bits + fixed_guard_bits);
    arb_div(coefficients[r], dot.get(), factorial.get(), bits);
    arb_mul_ui(factorial.get(), factorial.get(), r + 1, precision);
  }
  return trimmed(std::move(coefficients), panel(index), sum.error + sum.size * rests_.at(index));
}

}  // namespace paretosum::detail::inversion
