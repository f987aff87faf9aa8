#include "inversion/path/integrand_bounds.hpp"

#include <vector>

#include "inversion/path/factors.hpp"
#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

// docs/proofs/inversion.md, "Bounds along a path".
namespace paretosum::detail::inversion {
namespace {

/// Only the direction of a slope matters where a term is this far out.
constexpr double farthest_term = 1e30;

Real log_terms(Integrand& integrand, Part part, const Real& log_factor, const Real& log_edge) {
  GeneratingFunction& count = integrand.count();
  if (part == Part::whole || !integrand.needs_edge(part))
    return log_factor * count.power(0, log_factor.precision());
  if (part == Part::all_terms) return count.log_all_terms(log_factor, log_edge);
  return (part == Part::lower ? integrand.lower_terms() : integrand.upper_terms())
      .log_bound(log_factor, log_edge);
}

/// The log of a bound on Im X on the cut, continued to the centre + w.
Real log_head_jump(Integrand& integrand, const Disc& disc, const Complex& w) {
  const slong bits = integrand.planning_bits();
  const Real x = -disc.centre.real();
  const Real alpha(integrand.law().term.alpha, bits);
  const Real reach = disc.radius / x;
  const Complex weight = integrand.transform().weight(Complex((w + disc.centre).real()), bits);
  return integrand.transform().term().lomax().log_jump(x, bits) + w.real() * (1 - alpha / x) +
         ldexp(alpha * reach * reach, -1) + log(weight.real());
}

/// A part's bound at the centre + w, with G bounded through its base, or through the modulus of X.
Real log_part_at(Integrand& integrand, Part part, const Factors& factors, bool by_modulus, const Complex& w) {
  const auto bound = [&](const LogLinear& f) { return part == Part::jump ? f.at_either_side(w) : f.at(w); };
  const Real log_factor = by_modulus ? integrand.count().log_factor(exp(bound(factors.head_size.value())))
                                     : bound(factors.factor);
  if (part != Part::jump) return log_terms(integrand, part, log_factor, bound(factors.edge));
  const std::uint64_t split = integrand.split();
  return log_head_jump(integrand, factors.disc, w) + integrand.upper_terms().log_edge_count(w.precision()) +
         log_factor * integrand.count().power(split + 1, w.precision()) + bound(factors.edge) * split;
}

/// Each bound is convex in w, so the corners of a polygon give its largest value there.
Real log_bound_at_corners(Integrand& integrand, Part part, const Factors& factors,
                          const std::vector<Complex>& corners) {
  const Complex& centre = factors.disc.centre;
  const slong precision = integrand.point_bits(centre.log2_estimate(), integrand.planning_bits());
  const Real t(integrand.t(), precision);
  const auto largest_by = [&](bool by_modulus) {
    Real largest;
    for (const Complex& corner : corners) {
      const Complex w(corner.get(), precision);
      const Real bound = log_part_at(integrand, part, factors, by_modulus, w) + (w + centre).real() * t;
      if (!bound.is_finite()) return Real::unknown(bound_bits);
      largest = &corner == corners.data() ? bound.upper() : max(largest, bound.upper());
    }
    return largest;
  };
  Real best = largest_by(false);
  if (factors.head_size) {
    const Real other = largest_by(true);
    if (!best.is_finite() || certainly_less(other, best)) best = other;
  }
  if (integrand.order() == 0) return best;
  return best - log(centre.size_below().at(bound_bits) - factors.disc.radius) * integrand.order();
}

double dominant_power(const Integrand& integrand, Part part, double log2_ratio) {
  if (part == Part::whole || !integrand.needs_edge(part)) return 0;
  const auto split = static_cast<double>(integrand.split());
  const double room = std::exp2(-log2_ratio) - integrand.count().dispersion();
  const double mode =
      room > 0 ? std::min(integrand.count().rough_power(0) / room, farthest_term) : farthest_term;
  if (part == Part::jump) return split;
  if (part == Part::all_terms) return mode;
  return part == Part::lower ? std::min(mode, split) : std::max(mode, split + 1);
}

Winding winding_of(Integrand& integrand, const Factors& factors, const Sample& sample) {
  GeneratingFunction& count = integrand.count();
  const slong bits = integrand.planning_bits();
  const Real rate = abs(factors.head_derivative / factors.head);
  const Real edges(sample.dominant, bits);
  // The number of terms that reaches t, and the |X| at which that is the mean of the tilted count.
  const Real terms =
      max((Real(integrand.t(), bits) + sample.edge_slope.real() * edges) / rate, Real(1, bits));
  const GeneratingFunction::Constants& constants = count.constants(bits);
  const Real room = constants.size + (edges + terms) * count.dispersion() + (count.has_pole() ? 1 : 0);
  const Real balanced = count.is_exponential() ? terms : constants.origin * terms / room;
  return {factors.head.angle_estimate(),
          balanced.is_positive() ? log(abs(factors.head) / balanced).estimate() : -1, rate.log2_estimate()};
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
  GeneratingFunction& count = integrand.count();
  const Real none = Real::zero(bound_bits);
  const Factors factors = factors_on(integrand, part, {s, none}, none, {});
  const Complex base = count.base(factors.head);
  Sample sample;
  sample.log_size = log_bound_at_corners(integrand, part, factors, {Complex()});
  sample.factor_slope = factors.factor.slope;
  sample.edge_slope = factors.edge.slope;
  const double log2_unit = count.is_exponential() ? 0 : base.log2_estimate();
  sample.log2_head_unit = log2_unit - factors.log2_weight;
  sample.log2_head_share = factors.head.log2_estimate() - log2_unit;
  sample.log2_edge_factor = factors.log2_edge_factor;
  sample.log2_ratio =
      (factors.edge.level - (count.is_exponential() ? none : log(abs(base)))).estimate() / nats_per_bit;
  sample.dominant = dominant_power(integrand, part, sample.log2_ratio);
  sample.is_past_pole = count.has_pole() && !base.real().is_positive();
  const bool has_turned = rough_log2(integrand.law().offset) + s.imag().log2_estimate() > -1;
  if (has_turned || (part == Part::whole && count.has_pole()))
    sample.winding = winding_of(integrand, factors, sample);

  const slong precision = integrand.point_bits(s.log2_estimate(), integrand.planning_bits());
  const Real edges(sample.dominant, precision);
  const Complex reciprocal = inverse(s.at(corner_bits));
  sample.slope = sample.factor_slope * (count.power(0, precision) + edges * count.dispersion()) +
                 sample.edge_slope * edges + Real(integrand.t(), precision) -
                 reciprocal * Real(integrand.order(), 2_bits);
  if (part == Part::jump) {
    sample.slope += reciprocal * Real(integrand.law().term.alpha, precision) +
                    Real(Rational(1 - integrand.law().offset), precision) +
                    sample.factor_slope * Real(count.dispersion(), 2_bits);
  }
  return sample;
}

bool terms_converge_well(const Integrand& integrand, const Sample& all_terms, const Complex& s) {
  if (!integrand.count().has_pole() || all_terms.log2_ratio < -0.3) return all_terms.log_size.is_finite();
  // An atom holds the ratio near 1 at any height.
  const Term& term = integrand.law().term;
  return term.model == Model::censored && all_terms.log_size.is_finite() &&
         (s.is_real() || s.imag().log2_estimate() + rough_log2(term.cell_width) > 1);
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
  const Slacks slacks{
      nearby.log2_head_unit + share(std::max(0.0, integrand.count().rough_power(nearby.dominant))),
      nearby.log2_edge_factor + share(nearby.dominant)};
  return log_bound_at_corners(integrand, part,
                              factors_on(integrand, part, {chord.centre(), radius}, sway, slacks), corners);
}

// docs/proofs/inversion.md, "The end of a path".
Real log_bound_above(Integrand& integrand, const Complex& s) {
  const slong bits = integrand.planning_bits();
  const Complex point(s.get(), integrand.point_bits(s.log2_estimate(), bits));
  // |A(s)| <= |s| / Im s
  const Real head = abs(integrand.transform().weight(point, bits)) * abs(point) / point.imag();
  return log_terms(integrand, Part::whole, integrand.count().log_factor(head), {}) +
         point.real() * Real(integrand.t(), point.precision()) - log(point.imag()) * integrand.order();
}

Real dying_length(const Integrand& integrand, const Complex& s) {
  const Complex point = s.at(bound_bits);
  const SlowKnots& slow = integrand.slow_knots();
  return max(slow.reciprocal_gap, slow.has_one_at_t ? abs(point.real()) + 2 * point.imag() : point.imag());
}

Real log_bound_beyond(Integrand& integrand, Part part, const Complex& s) {
  TermTransform& term = integrand.transform().term();
  const slong bits = integrand.planning_bits();
  const Complex point(s.get(), integrand.point_bits(s.log2_estimate(), bits));
  const Real y = point.imag();
  if (!y.is_positive()) return Real::unknown(bound_bits);

  const Real weight = abs(integrand.transform().weight(point, bits));
  const Real log_factor = integrand.count().log_factor(weight * term.lomax().bound_at_distance(y).upper());
  const Real far = term.lomax().bound_at_distance(y * term.constants(point.precision()).stretch).upper();
  const Real edge_factor = far + (integrand.law().term.model == Model::censored ? 1 : 0);
  const Real log_edge = log(weight * edge_factor) + term.log_delay(point).real();
  if (!log_factor.is_finite()) return Real::unknown(bound_bits);
  return log_terms(integrand, part == Part::whole ? Part::all_terms : part, log_factor, log_edge) +
         point.real() * Real(integrand.t(), point.precision()) - log(y) * integrand.order() +
         log(dying_length(integrand, s));
}

}  // namespace paretosum::detail::inversion
