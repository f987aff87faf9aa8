#include "inversion/path/integrand_bounds.hpp"

#include <vector>

#include "inversion/lomax/disc.hpp"
#include "inversion/sizes.hpp"

// docs/proofs/inversion.md, "Bounds along a path".
namespace paretosum::detail::inversion {
namespace {

/// log |f(centre + w)| <= level + Re(slope w), on a disc.
struct LogLinear {
  Real level;
  Complex slope;

  [[nodiscard]] Real at(const Complex& w) const { return level + (slope * w).real(); }
  /// The larger of the bounds at w and at its conjugate.
  [[nodiscard]] Real at_either_side(const Complex& w) const {
    return level + slope.real() * w.real() + abs(slope.imag() * w.imag());
  }
};

/// The factors of a part on a disc. For the whole, `head` is M itself.
struct Factors {
  Disc disc;
  LogLinear head, edge;
  double log2_factor = 0;
};

struct Slacks {
  double log2_head = 0, log2_factor = 0;
};

slong planning_bits(const Integrand& integrand) {
  return 56 + whole_bits(log2_of(integrand.law().count.n()));
}

// log |1 + z| <= Re z + |z|^2 / 2
LogLinear log_linear(const Tangent& tangent, const Real& radius) {
  const Real size = abs(tangent.value);
  const Real change = tangent.derivative.size_above() * radius + tangent.rest;
  const Real relative = change / size;
  if (!certainly_less(relative, Real(0.75, 2_bits)))
    return {log((size + change).upper()), Complex::zero(size.precision())};
  return {log(size) + tangent.rest / size + ldexp(relative * relative, -1),
          tangent.derivative / tangent.value};
}

/// M on a disc whose points have real parts within `sway` of the centre's.
LogLinear whole_on_disc(Integrand& integrand, const Disc& disc, const Real& sway) {
  TermTransform& transform = integrand.transform();
  const Saddle& saddle = integrand.saddle();
  const double log2_reach = disc.centre.log2_estimate() + log2_of(transform.stretch());
  const slong bits = planning_bits(integrand) + saddle.tilt.cancelled_bits +
                     whole_bits(std::max(log2_reach, log2_of(integrand.law().term.alpha)));
  const TermTransform::Jet jet = transform.jet(disc.centre, bits);
  // Any real shift will do, and the mean makes the second derivative of exp(shift s) M(s) least.
  const Real shift = saddle.tilt.mean.midpoint();
  const Real across = disc.centre.real();
  const auto curvature_at = [&](const Real& x) {
    const Tilt tilt = arb_equal(x.get(), saddle.x.get()) != 0 ? saddle.tilt : tilt_at(transform, x);
    const Real offset = tilt.mean - shift;
    const Real log_weight = tilt.log_mass + (Real(x.get(), shift.precision()) - across) * shift;
    return exp(log_weight) * (tilt.variance + offset * offset);
  };
  Real curvature = Real::zero(bound_bits);
  if (sway.is_positive()) {
    curvature = max(curvature_at((across - sway).lower()), curvature_at((across + sway).upper()));
  } else if (disc.radius.is_positive()) {
    curvature = curvature_at(across);
  }
  const Real rest = ldexp(curvature.at(bound_bits) * disc.radius * disc.radius, -1).upper();
  LogLinear bound = log_linear({jet.value, jet.first + jet.value * shift, rest}, disc.radius);
  bound.slope -= shift;
  return bound;
}

Factors terms_on_disc(Integrand& integrand, Part part, const Disc& disc, const Slacks& slacks) {
  TermTransform& transform = integrand.transform();
  const slong bits = planning_bits(integrand);
  Factors factors{disc, {}, {}};
  factors.head = log_linear(lomax_on_disc(transform.lomax(), 1, disc, slacks.log2_head, bits), disc.radius);
  if (!integrand.needs_edge(part)) return factors;

  const double log2_size = disc.centre.log2_estimate();
  const Tangent far = lomax_on_disc(transform.lomax(), transform.stretch(), disc, slacks.log2_factor,
                                    bits + transform.edge_loss(log2_size));
  const Tangent factor{transform.edge_factor_from(far.value), -far.derivative, far.rest};
  factors.log2_factor = factor.value.log2_estimate();
  factors.edge = log_linear(factor, disc.radius);
  const slong precision = integrand.point_bits(log2_size, bits);
  factors.edge.level += transform.log_delay(Complex(disc.centre.get(), precision)).real();
  factors.edge.slope -= transform.constants(precision).width;
  return factors;
}

Factors factors_on(Integrand& integrand, Part part, const Disc& disc, const Real& sway,
                   const Slacks& slacks) {
  if (part == Part::whole) return {disc, whole_on_disc(integrand, disc, sway), {}};
  return terms_on_disc(integrand, part, disc, slacks);
}

Real log_terms(Integrand& integrand, Part part, const Real& log_head, const Real& log_edge) {
  if (part == Part::whole || !integrand.needs_edge(part)) return log_head * integrand.law().count.n();
  if (part == Part::all_terms) return log_sum_exp(log_head, log_edge) * integrand.law().count.n();
  return part == Part::lower ? integrand.lower_terms().log_bound(log_head, log_edge)
                             : integrand.upper_terms().log_bound(log_edge, log_head);
}

Real log_jump_terms(Integrand& integrand, const Factors& factors, const Complex& w) {
  const StandardLaw& law = integrand.law();
  const std::uint64_t split = integrand.split();
  const slong bits = planning_bits(integrand);
  const Real x = -factors.disc.centre.real();
  const Real alpha(law.term.alpha, bits);
  const Real reach = factors.disc.radius / x;
  Real sum = integrand.transform().lomax().log_jump(x, bits) + w.real() * (1 - alpha / x) +
             ldexp(alpha * reach * reach, -1) + integrand.upper_terms().log_edge_count(bits) +
             factors.head.at_either_side(w) * (law.count.n() - 1 - split);
  return split == 0 ? sum : sum + factors.edge.at_either_side(w) * split;
}

/// Each bound is convex in w, so the corners of a polygon give its largest value there.
Real log_bound_at_corners(Integrand& integrand, Part part, const Factors& factors,
                          const std::vector<Complex>& corners) {
  const Complex& centre = factors.disc.centre;
  const slong precision = integrand.point_bits(centre.log2_estimate(), planning_bits(integrand));
  const Real t(integrand.t(), precision);
  Real largest;
  for (const Complex& corner : corners) {
    const Complex w(corner.get(), precision);
    const Real terms = part == Part::jump
                           ? log_jump_terms(integrand, factors, w)
                           : log_terms(integrand, part, factors.head.at(w), factors.edge.at(w));
    const Real bound = terms + (w + centre).real() * t;
    if (!bound.is_finite()) return Real::unknown(bound_bits);
    largest = &corner == corners.data() ? bound.upper() : max(largest, bound.upper());
  }
  if (integrand.order() == 0) return largest;
  return largest - log(centre.size_below().at(bound_bits) - factors.disc.radius) * integrand.order();
}

double dominant_power(const Integrand& integrand, Part part, double log2_ratio) {
  if (part == Part::whole || !integrand.needs_edge(part)) return 0;
  const auto split = static_cast<double>(integrand.split());
  const double mode = static_cast<double>(integrand.law().count.n()) / (1 + std::exp2(-log2_ratio));
  if (part == Part::jump) return split;
  if (part == Part::all_terms) return mode;
  return part == Part::lower ? std::min(mode, split) : std::max(mode, split + 1);
}

/// The longest way that a term's integral takes to die out, on its way from s.
Real dying_length(const Integrand& integrand, Part part, const Complex& s) {
  const Real y = s.imag();
  const StandardLaw& law = integrand.law();
  std::uint64_t nearest = 0;
  if (law.term.is_bounded())
    nearest = Integer(Rational(integrand.t() / law.term.cell_width + Rational(1, 2))).get_ui();
  const Rational gap = abs(integrand.t() - law.term.cell_width * Rational(Integer(nearest)));
  const std::uint64_t decay =
      (law.term.model == Model::censored ? law.count.n() - nearest : law.count.n()) + integrand.order();

  Real length = gap > 0 ? 1 / Real(gap, bound_bits) : abs(s.real()) + 2 * y;
  if (decay >= 2 && !certainly_less(length, y)) length = y;
  if (!law.term.is_bounded()) return length;
  const Real others = 2 / Real(law.term.cell_width, bound_bits);
  const bool is_left_out = part == (nearest <= integrand.split() ? Part::upper : Part::lower);
  return is_left_out ? others : max(length, others);
}

Complex exactly(void (*operation)(acb_ptr, acb_srcptr, acb_srcptr, slong), const Complex& a,
                const Complex& b) {
  Complex result = Complex::zero(corner_bits);
  operation(result.get(), a.get(), b.get(), ARF_PREC_EXACT);
  return ldexp(result, -1);
}

}  // namespace

Complex Chord::centre() const { return exactly(acb_add, to, from); }
Complex Chord::half() const { return exactly(acb_sub, to, from); }

Sample sample_at(Integrand& integrand, Part part, const Complex& s) {
  const Real none = Real::zero(bound_bits);
  const Factors factors = factors_on(integrand, part, {s, none}, none, {});
  Sample sample;
  sample.log_size = log_bound_at_corners(integrand, part, factors, {Complex()});
  sample.head_slope = factors.head.slope;
  sample.edge_slope = factors.edge.slope;
  sample.log2_head = factors.head.level.estimate() / nats_per_bit;
  sample.log2_factor = factors.log2_factor;
  sample.log2_ratio = (factors.edge.level - factors.head.level).estimate() / nats_per_bit;
  sample.dominant = dominant_power(integrand, part, sample.log2_ratio);

  const slong precision = integrand.point_bits(s.log2_estimate(), planning_bits(integrand));
  const Real edge_power(sample.dominant, precision);
  const Complex reciprocal = inverse(s.at(corner_bits));
  sample.slope = sample.head_slope * (integrand.law().count.n() - edge_power) +
                 sample.edge_slope * edge_power + Real(integrand.t(), precision) -
                 reciprocal * Real(integrand.order(), 2_bits);
  if (part == Part::jump) {
    sample.slope +=
        reciprocal * Real(integrand.law().term.alpha, precision) + Real(1, 2_bits) - sample.head_slope;
  }
  return sample;
}

Real log_bound_on(Integrand& integrand, Part part, const Chord& chord, Cover cover, const Sample& nearby,
                  double slack) {
  const Complex half = chord.half();
  std::vector<Complex> corners{half, -half};
  Real radius = half.size_above();
  Real sway = abs(half.real());
  if (cover == Cover::ellipse) {
    corners.clear();
    for (const double along : {ellipse_along, -ellipse_along}) {
      for (const double across : {ellipse_across, -ellipse_across}) {
        corners.push_back(half * Complex(Real(along, 2_bits), Real(across, 2_bits)));
      }
    }
    sway = radius = (radius * Real(ellipse_along, 2_bits)).upper();
  }
  // A factor's slack counts once for each time that it occurs.
  const auto share = [&](double count) { return std::min(-4.0, std::log2(slack / (2 * count + 2))); };
  const auto n = static_cast<double>(integrand.law().count.n());
  const Slacks slacks{nearby.log2_head + share(n - nearby.dominant),
                      nearby.log2_factor + share(nearby.dominant)};
  return log_bound_at_corners(integrand, part,
                              factors_on(integrand, part, {chord.centre(), radius}, sway, slacks), corners);
}

// docs/proofs/inversion.md, "The end of a path".
Real log_bound_beyond(Integrand& integrand, Part part, const Complex& s) {
  const StandardLaw& law = integrand.law();
  const slong precision = integrand.point_bits(s.log2_estimate(), planning_bits(integrand));
  const TermTransform::Constants& constants = integrand.transform().constants(precision);
  const Complex point(s.get(), precision);
  const Real y = point.imag();
  if (!y.is_positive()) return Real::unknown(bound_bits);

  // |A(s)| <= alpha / Im s
  const Real head = constants.alpha / y;
  const Real factor = head / constants.stretch + (law.term.model == Model::censored ? 1 : 0);
  const Real log_edge = log(factor) + integrand.transform().log_delay(point).real();
  return log_terms(integrand, part == Part::whole ? Part::all_terms : part, log(head), log_edge) +
         point.real() * Real(integrand.t(), precision) - log(y) * integrand.order() +
         log(dying_length(integrand, part, s.at(bound_bits)));
}

// docs/proofs/inversion.md, "Beside the origin".
Real integral_beside_origin(Integrand& integrand, const Real& x, slong bits) {
  const StandardLaw& law = integrand.law();
  LomaxTransform& lomax = integrand.transform().lomax();
  const Real point(x.get(), bits + bound_bits);
  const Real power(Rational(law.term.alpha + 1 - integrand.order()), bits + bound_bits);
  if (!power.is_positive()) return Real::unknown(bound_bits);

  Real value = exp(lomax.log_jump(point, bits + 8) + point + log(point) * (1 - integrand.order())) *
               law.count.n() / power;
  const Real drift =
      x * Real(Rational(integrand.t() + 1), bound_bits) + lomax.complement_bound(x) * (law.count.n() - 1);
  value.add_error(value * expm1(drift.at(bound_bits)));
  return integrand.order() == 1 ? -value : value;
}

}  // namespace paretosum::detail::inversion
