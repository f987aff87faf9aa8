#include "inversion/hyperbola.hpp"

#include "inversion/sizes.hpp"

// docs/proofs/inversion.md, "The hyperbola".
namespace paretosum::detail::inversion {
namespace {

constexpr int scale_ratio = 4;

Real half_angle_secant(const Real& angle) {
  return 1 / cos(ldexp(Real::pi(bound_bits), -2) + ldexp(angle, -1));
}

Hyperbola::Region strip_edge(const Hyperbola::Shape& shape, double edge_angle) {
  const Real angle(edge_angle, bound_bits);
  const Real scale(shape.scale, bound_bits);
  const Real pi = Real::pi(bound_bits);
  const Real sine = sin(angle);
  const Real decay = scale * sine;
  // The integral of |exp(su) s'| along the edge, for u in [1, 4].
  const Real integral =
      2 * scale * exp(scale_ratio * scale * (1 - sine)) * (1 / decay + sqrt(pi / (2 * decay)));
  const Real distance = abs(angle - Real(shape.angle, bound_bits));
  return {scale * (1 - sine), half_angle_secant(angle),
          integral / (2 * pi * expm1(2 * pi * distance / Real(shape.step, bound_bits)))};
}

Hyperbola::Region far_part(const Hyperbola::Shape& shape) {
  const Real angle(shape.angle, bound_bits);
  const Real scale(shape.scale, bound_bits);
  const Real sine = sin(angle);
  const Real last = Real(shape.step, bound_bits) * (shape.nodes - 1);
  const Real reach = sine * cosh(last);
  // The sum is below the integral only where the terms fall, and u = 1 is the worst only where Re s < 0.
  const bool terms_fall =
      certainly_less(Real(1, 2_bits), reach) && certainly_less(Real(1, 2_bits), scale * reach);
  const Real weight = exp(scale * (1 - reach)) * cosh(last) / (Real::pi(bound_bits) * sine * sinh(last));
  return {scale * (cosh(last) - sine), half_angle_secant(angle),
          terms_fall ? weight : Real::unknown(bound_bits)};
}

Hyperbola::Shape shape_with(double nats, double factors, double scale, double inner_angle) {
  Hyperbola::Shape shape{.scale = scale, .outer_angle = 1.0 / 16, .inner_angle = inner_angle};
  const auto secant_nats = [&](double angle) {
    return -factors * std::log(std::cos(half_turn / 4 + angle / 2));
  };
  const double inner_gap = 1 - std::sin(inner_angle);
  // Near 0 each factor can grow like 1/s, from its size at the saddle of exp(s) / s^n.
  const double nearness = factors * std::max(0.0, std::log(factors / (scale * inner_gap)) - 1);
  const double outer_nats = nats + scale_ratio * scale * (1 - std::sin(shape.outer_angle)) + secant_nats(0);
  const double inner_nats = nats + scale_ratio * scale * inner_gap + secant_nats(inner_angle) + nearness;
  shape.step = 2 * half_turn * (inner_angle - shape.outer_angle) / (outer_nats + inner_nats);
  shape.angle = shape.outer_angle + outer_nats * shape.step / (2 * half_turn);
  const double reach = (1 + (nats + secant_nats(shape.angle)) / scale) / std::sin(shape.angle);
  shape.nodes = 1 + whole_bits(std::acosh(reach) / shape.step);
  return shape;
}

}  // namespace

int Hyperbola::panel_index(const Rational& u) {
  const auto quarters = static_cast<int>(Integer(4 * u.get_num() / u.get_den()).get_si());
  return quarters < 8 ? quarters - 4 : std::min(quarters / 2, panel_count - 1);
}

Hyperbola::Panel Hyperbola::panel(int index) {
  const Rational radius = Rational(1) / (index < 4 ? 8 : 4);
  return {radius * (2 * (index % 4) + 9), radius};
}

Hyperbola::Shape Hyperbola::shape_for(slong bits, std::uint64_t n) {
  const double nats = static_cast<double>(bits) * nats_per_bit + 4;
  const auto factors = static_cast<double>(n);
  const double scale = std::max({2.0, nats / 8, factors / 2});
  Shape best = shape_with(nats, factors, scale, 1.5);
  for (const double inner_angle : {1.4, 1.3, 1.2, 1.1, 1.0, 0.9}) {
    const Shape shape = shape_with(nats, factors, scale, inner_angle);
    if (shape.nodes < best.nodes) best = shape;
  }
  return best;
}

Hyperbola::Hyperbola(const Shape& shape, slong precision, const Stop& stop)
    : shape_(shape),
      regions_{strip_edge(shape, shape.outer_angle), strip_edge(shape, shape.inner_angle), far_part(shape)} {
  const bool is_ordered = 0 < shape.outer_angle && shape.outer_angle < shape.angle &&
                          shape.angle < shape.inner_angle && shape.inner_angle < 1.57;
  if (!is_ordered) regions_.front().weight = Real::unknown(bound_bits);

  const Real scale(shape.scale, precision);
  const Real step(shape.step, precision);
  const Real across = scale * sin(Real(shape.angle, precision));
  const Real along = scale * cos(Real(shape.angle, precision));
  const Real share = step / Real::pi(precision);
  Real sine = Real::zero(precision);
  Real cosine = sine;
  for (slong k = 0; k < shape.nodes; ++k) {
    stop.check();
    arb_sinh_cosh(sine.get(), cosine.get(), (step * k).get(), precision);
    nodes_.emplace_back(scale - across * cosine, along * sine);
    weights_.push_back(Complex(-across * sine, along * cosine) * (k == 0 ? ldexp(share, -1) : share));
    const Real rate = nodes_.back().real().at(bound_bits);
    largest_exponentials_.push_back(exp(max(rate, rate * scale_ratio)).upper());
  }
}

slong Hyperbola::balance(slong k) const {
  return whole_bits(std::abs(node(k).estimate()) * std::sin(shape_.angle) / nats_per_bit);
}

ComplexVector Hyperbola::exponentials(const Rational& u, slong precision, const Stop& stop) const {
  const Real point(u, precision);
  ComplexVector values(size());
  for (slong k = 0; k < size(); ++k) {
    stop.check();
    acb_mul_arb(values[k], node(k).get(), point.get(), precision);
    acb_exp(values[k], values[k], precision);
  }
  return values;
}

slong Hyperbola::taylor_terms(const Panel& panel, slong bits) const {
  const double start = taylor_rest(panel, 0).log2_estimate();
  const double gain = start - taylor_rest(panel, 1).log2_estimate();
  return std::max(slong{1}, whole_bits((static_cast<double>(bits) + start) / gain));
}

Real Hyperbola::taylor_rest(const Panel& panel, slong terms) const {
  const Real sine = sin(Real(shape_.angle, bound_bits));
  const Real centre(panel.centre, bound_bits);
  const Real ratio = Real(panel.radius, bound_bits) / (centre * sine);
  if (!certainly_less(ratio, Real(1, 2_bits))) return Real::unknown(bound_bits);
  // |rest of exp(s d)| <= ratio^terms exp(|s| radius / ratio), and Re s + |s| sine = c (1 - sine^2).
  return pow(ratio, static_cast<std::uint64_t>(terms)) *
         exp(Real(shape_.scale, bound_bits) * centre * (1 - sine * sine));
}

}  // namespace paretosum::detail::inversion
