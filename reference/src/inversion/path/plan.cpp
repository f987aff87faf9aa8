#include "inversion/path/plan.hpp"

#include <bit>

#include "inversion/sizes.hpp"

// docs/proofs/inversion.md, "Gauss's rule".
namespace paretosum::detail::inversion {
namespace {

std::shared_ptr<const GaussRule> gauss_rule(GaussRules& rules, slong degree, const Stop& stop) {
  // A rule is good for at most four bits a node.
  const slong precision = round_up(4 * degree + 24, 32);
  const double bytes = static_cast<double>(degree) * (64 + static_cast<double>(precision) / 8);
  return rules.get(degree, bytes, [&] {
    GaussRule rule{RealVector(degree / 2), RealVector(degree / 2)};
    for (slong k = 0; k < degree / 2; ++k) {
      stop.check();
      arb_hypgeom_legendre_p_ui_root(rule.nodes[k], rule.weights[k], degree, k, precision);
    }
    return rule;
  });
}

Real integrate_segment(Integrand& integrand, const Segment& segment, const GaussRule& rule,
                       const Stop& stop) {
  const double log2_size = std::max(segment.chord.from.log2_estimate(), segment.chord.to.log2_estimate());
  const double log2_least = std::min(segment.chord.from.log2_estimate(), segment.chord.to.log2_estimate());
  const slong precision = std::max(integrand.point_bits(log2_size, segment.factor_bits),
                                   integrand.point_bits(log2_least, segment.factor_bits));
  const Complex centre(segment.chord.centre().get(), precision);
  const Complex half(segment.chord.half().get(), precision);
  Complex sum = Complex::zero(segment.factor_bits);
  Real node_error = Real::zero(bound_bits);
  for (slong k = 0; k < rule.nodes.size(); ++k) {
    stop.check();
    const Real node(rule.nodes[k], bound_bits);
    const Complex offset = half * node.midpoint();
    sum += (integrand.at(segment.part, centre + offset, segment.bits, segment.factor_bits) +
            integrand.at(segment.part, centre - offset, segment.bits, segment.factor_bits)) *
           Real(rule.weights[k], segment.factor_bits);
    node_error = max(node_error, node.radius());
  }
  Real value = (sum * half.at(segment.factor_bits)).imag();
  // The rule's own error, and that of taking each node's midpoint.
  value.add_error(segment.scale * (ldexp(Real(6, bound_bits), -4 * segment.degree) + 2 * node_error));
  return value;
}

}  // namespace

slong gauss_degree(slong bits) {
  const slong least = (bits + 3) / 4 + 1;
  // Few degrees are used, since each needs its own nodes.
  return round_up(
      least, std::max(slong{2}, static_cast<slong>(std::bit_floor(static_cast<std::uint64_t>(least))) / 4));
}

Real integrate(Integrand& integrand, const Plan& plan, GaussRules& rules, const Stop& stop) {
  Real sum = plan.rest;
  for (const Segment& segment : plan.segments) {
    sum += integrate_segment(integrand, segment, *gauss_rule(rules, segment.degree, stop), stop);
  }
  return sum / Real::pi(std::max(sum.precision(), bound_bits));
}

}  // namespace paretosum::detail::inversion
