#include "inversion/path/factors.hpp"

#include <vector>

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

// docs/proofs/inversion.md, "Bounds along a path".
namespace paretosum::detail::inversion {
namespace {

// log |1 + z| <= Re z + |z|^2 / 2
LogLinear log_linear(const Tangent& tangent, const Real& radius) {
  const Real size = abs(tangent.value);
  const Real change = tangent.derivative.size_above() * radius + tangent.rest;
  const Real relative = change / size;
  if (!certainly_less(relative, Real(0.75, 2_bits))) {
    return {log((size + change).upper()), Complex::zero(size.precision())};
  }
  return {log(size) + tangent.rest / size + ldexp(relative * relative, -1),
          tangent.derivative / tangent.value};
}

/// 1 / H, through the component of H along a pivot.
LogLinear log_linear_reciprocal(const Tangent& base, const Real& radius, Part part) {
  const Real change = base.derivative.size_above() * radius + base.rest;
  const bool is_right = base.value.real().is_positive();
  // The shortest way to the negative axis.
  const Complex clearance = is_right ? base.value : Complex(Real(), base.value.imag());
  Complex pivot = part == Part::lower || part == Part::whole ? base.value : clearance;
  if (part == Part::jump) pivot = Complex(base.value.real());
  const Real size = abs(pivot);
  const Real relative = change / size;
  const bool is_clear = certainly_less(change, abs(clearance)) && certainly_less(relative, Real(1, 2_bits)) &&
                        (is_right || part != Part::jump);
  if (!is_clear) return {Real::unknown(bound_bits), Complex()};
  // -log(1 + x) <= -x + x^2 / (2 (1 - |x|))
  return {-log(size) + base.rest / size + relative * relative / (2 - 2 * relative), -base.derivative / pivot};
}

LogLinear factor_from_base(const GeneratingFunction& count, const Tangent& base, const Real& radius,
                           Part part) {
  if (count.is_exponential()) return {base.value.real() + base.rest, base.derivative};
  return count.has_pole() ? log_linear_reciprocal(base, radius, part) : log_linear(base, radius);
}

bool turns_fast(const Integrand& integrand, const Disc& disc) {
  return rough_log2(integrand.law().offset) + disc.radius.log2_estimate() > -4;
}

/// One term's law, tilted at each of the extreme real parts on a disc.
class ExtremeTilts {
 public:
  ExtremeTilts(Integrand& integrand, const Disc& disc, const Real& sway, Real weight, Real offset)
      : radius_(disc.radius), weight_(std::move(weight)), offset_(std::move(offset)) {
    const Saddle& saddle = integrand.saddle();
    const Real across = disc.centre.real();
    const auto add = [&](const Real& x) {
      const bool is_saddle = arb_equal(x.get(), saddle.x.get()) != 0;
      ends_.push_back(
          {Real(x.get(), offset_.precision()) - across,
           is_saddle ? saddle.tilt : tilt_at(integrand.transform().term(), x, saddle.log2_terms)});
    };
    if (sway.is_positive()) {
      add((across - sway).lower());
      add((across + sway).upper());
    } else if (radius_.is_positive()) {
      add(across);
    }
  }

  /// How far exp(shift w) (origin + X(centre + w)) can be from its tangent.
  [[nodiscard]] Real rest(const Real& origin, const Real& shift) const {
    Real curvature = Real::zero(bound_bits);
    for (const auto& [sway, tilt] : ends_) {
      const Real gap = tilt.mean + offset_ - shift;
      Real sum = weight_ * exp(tilt.log_mass + sway * (shift - offset_)) * (tilt.variance + gap * gap);
      if (arb_is_zero(origin.get()) == 0) sum += origin * shift * shift * exp(sway * shift);
      curvature = max(curvature, sum.at(bound_bits).upper());
    }
    return ldexp(curvature * radius_ * radius_, -1).upper();
  }

 private:
  struct End {
    Real sway;
    Tilt tilt;
  };
  Real radius_, weight_, offset_;
  std::vector<End> ends_;
};

Factors whole_on_disc(Integrand& integrand, const Disc& disc, const Real& sway) {
  SumTransform& transform = integrand.transform();
  GeneratingFunction& count = transform.count();
  const Saddle& saddle = integrand.saddle();
  const double log2_size = disc.centre.log2_estimate();
  const double log2_reach =
      std::max(log2_size + rough_log2(transform.term().stretch()), rough_log2(transform.law().term.alpha));
  const slong bits = integrand.planning_bits() + saddle.tilt.cancelled_bits + whole_bits(log2_reach);
  const TermTransform::Jet jet = transform.term().jet(disc.centre, bits);
  const Complex weight =
      transform.weight(Complex(disc.centre.get(), integrand.point_bits(log2_size, bits)), bits);
  const Real offset(transform.law().offset, saddle.tilt.mean.precision());
  Factors factors{.disc = disc,
                  .head = weight * jet.value,
                  .head_derivative = weight * (jet.first - jet.value * offset),
                  .log2_weight = weight.log2_estimate()};

  // Any real shift will do in a power. The mean makes the second derivative least.
  const ExtremeTilts tilts(integrand, disc, sway, weight.size_above(), offset);
  const Real mean = (saddle.tilt.mean + offset).midpoint();
  const Real shift = count.count().most() ? (mean * saddle.terms / *count.count().most()).midpoint() : Real();
  const Complex base = count.base(factors.head);
  const Tangent shifted{base, factors.head_derivative * count.base_slope() + base * shift,
                        tilts.rest(count.count().most() ? count.constants(bits).origin : Real(), shift)};
  factors.factor = factor_from_base(count, shifted, disc.radius, Part::whole);
  factors.factor.slope -= shift;

  if (!count.count().is_fixed() && mean.log2_estimate() + disc.radius.log2_estimate() > -4) {
    const Complex derivative = factors.head_derivative + factors.head * mean;
    factors.head_size = log_linear({factors.head, derivative, tilts.rest(Real(), mean)}, disc.radius);
    factors.head_size->slope -= mean;
  }
  return factors;
}

/// The tangent of f(w) exp(-offset w), from that of f.
Tangent delayed(const Tangent& tangent, const Real& offset, const Real& radius) {
  const Real turn = offset.at(bound_bits) * radius;
  const Real second_order =
      turn * (ldexp(tangent.value.size_above() * turn, -1) + tangent.derivative.size_above() * radius);
  return {tangent.value, tangent.derivative - tangent.value * offset,
          (exp(turn) * (second_order + tangent.rest)).upper()};
}

Factors terms_on_disc(Integrand& integrand, Part part, const Disc& disc, const Slacks& slacks) {
  SumTransform& transform = integrand.transform();
  TermTransform& term = transform.term();
  GeneratingFunction& count = transform.count();
  const slong bits = integrand.planning_bits();
  const double log2_size = disc.centre.log2_estimate();
  const Complex centre(disc.centre.get(), integrand.point_bits(log2_size, bits));
  const Complex weight = transform.weight(centre, bits);
  const Real offset(transform.law().offset, centre.precision());
  const auto weighted = [&](const LogLinear& bound) {
    return LogLinear{bound.level + log(abs(weight)), bound.slope - offset};
  };

  const Tangent near = lomax_on_disc(term.lomax(), 1, disc, slacks.log2_head, bits);
  const Tangent head = transform.has_offset() ? delayed(near, offset, disc.radius) : near;
  Factors factors{.disc = disc,
                  .head = weight * head.value,
                  .head_derivative = weight * head.derivative,
                  .log2_weight = weight.log2_estimate()};
  const Tangent base{count.base(factors.head), factors.head_derivative * count.base_slope(),
                     head.rest * weight.size_above()};
  factors.factor = factor_from_base(count, base, disc.radius, part);
  if (turns_fast(integrand, disc)) factors.head_size = weighted(log_linear(near, disc.radius));
  if (!integrand.needs_edge(part)) return factors;

  const Tangent far = lomax_on_disc(term.lomax(), term.stretch(), disc, slacks.log2_edge_factor,
                                    bits + term.edge_loss(log2_size));
  const Tangent edge_factor{term.edge_factor_from(far.value), -far.derivative, far.rest};
  factors.log2_edge_factor = edge_factor.value.log2_estimate();
  factors.edge = weighted(log_linear(edge_factor, disc.radius));
  factors.edge.level += term.log_delay(centre).real();
  factors.edge.slope -= term.constants(centre.precision()).width;
  return factors;
}

}  // namespace

Factors factors_on(Integrand& integrand, Part part, const Disc& disc, const Real& sway,
                   const Slacks& slacks) {
  return part == Part::whole ? whole_on_disc(integrand, disc, sway)
                             : terms_on_disc(integrand, part, disc, slacks);
}

}  // namespace paretosum::detail::inversion
