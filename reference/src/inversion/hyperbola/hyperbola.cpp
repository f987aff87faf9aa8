#include "inversion/hyperbola/hyperbola.hpp"

#include "inversion/sizes.hpp"

// docs/proofs/shared-contours.md, "The rule on a hyperbola".
namespace paretosum::detail::inversion {
namespace {

Hyperbola::Region strip_edge(const Hyperbola::Shape& shape, double edge_angle) {
  const Real angle(edge_angle, bound_bits);
  const Real scale(shape.scale, bound_bits);
  const Real pi = Real::pi(bound_bits);
  const Real sine = sin(angle);
  const Real decay = scale * sine * (1 - Real(shape.drift, bound_bits));
  // The integral of |exp(su) s'| along the edge, for any u.
  const Real integral =
      2 * scale * exp(ldexp(scale * (1 - sine), shape.octaves)) * (1 / decay + sqrt(pi / (2 * decay)));
  const Real distance = abs(angle - Real(shape.angle, bound_bits));
  return {Hyperbola::sector(shape.scale, edge_angle),
          integral / (2 * pi * expm1(2 * pi * distance / Real(shape.step, bound_bits)))};
}

Hyperbola::Region far_part(const Hyperbola::Shape& shape) {
  const Real scale(shape.scale, bound_bits);
  const Real sine = sin(Real(shape.angle, bound_bits));
  const Real least_u = 1 - Real(shape.drift, bound_bits);
  const Real last = Real(shape.step, bound_bits) * (shape.nodes - 1);
  const Real reach = sine * cosh(last);
  // The sum is below the integral only where the terms fall, and the least u is the worst only where Re s <
  // 0.
  const bool terms_fall = (reach - 1).is_positive() && (least_u * scale * reach - 1).is_positive();
  const Real weight =
      exp(least_u * scale * (1 - reach)) * cosh(last) / (Real::pi(bound_bits) * least_u * sine * sinh(last));
  Hyperbola::Region region{Hyperbola::sector(shape.scale, shape.angle),
                           terms_fall ? weight : Real::unknown(bound_bits)};
  region.sector.least_size = scale * (cosh(last) - sine);
  return region;
}

}  // namespace

Hyperbola::Sector Hyperbola::sector(double scale, double angle) {
  const Real turn(angle, bound_bits);
  return {Real(scale, bound_bits) * (1 - sin(turn)),
          1 / cos(ldexp(Real::pi(bound_bits), -2) + ldexp(turn, -1)), 1 / cos(turn)};
}

Hyperbola::Shape Hyperbola::completed(Shape shape, double nats, const Growth& growth) {
  const auto edge_nats = [&](double angle) {
    return nats + std::ldexp(shape.scale * (1 - std::sin(angle)), shape.octaves) + growth(angle);
  };
  shape.outer_angle = std::min(1.0 / 16, shape.inner_angle / 12);
  const double outer_nats = edge_nats(shape.outer_angle);
  shape.step =
      2 * half_turn * (shape.inner_angle - shape.outer_angle) / (outer_nats + edge_nats(shape.inner_angle));
  shape.nodes = std::numeric_limits<int>::max();
  if (!(shape.step > 0)) return shape;
  shape.angle = shape.outer_angle + outer_nats * shape.step / (2 * half_turn);
  const double reach =
      (1 + (nats + growth(shape.angle)) / ((1 - shape.drift) * shape.scale)) / std::sin(shape.angle);
  shape.nodes = std::min(shape.nodes, 1 + whole_bits(std::acosh(reach) / shape.step));
  return shape;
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
    largest_exponentials_.push_back(exp(max(rate, ldexp(rate, shape.octaves))).upper());
  }
}

slong Hyperbola::bits_at(slong k, slong bits, double u) const {
  const double real = arf_get_d(arb_midref(acb_realref(nodes_[k].get())), ARF_RND_NEAR);
  const double more = real * (real < 0 ? u - shape_.drift : u) / nats_per_bit;
  return std::max(bits + whole_bits(more) - whole_bits(-more), slong{24});
}

}  // namespace paretosum::detail::inversion
