#include "inversion/path/route.hpp"

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

Route route_from(const Problem& problem, const Saddle& saddle, std::uint64_t split) {
  const Real log_mass = saddle.log_height - log(abs(saddle.x)) * problem.order + log(saddle.width);
  // P(N = 0) adds to the integrand, but to the integral only as a residue.
  const bool counts_atom = problem.order > 0 && saddle.x.is_positive();
  return {std::make_shared<Integrand>(*problem.transform, problem.t, problem.order, split, saddle),
          saddle.x.is_positive() ? Side::lower_tail : Side::upper_tail,
          log_mass,
          counts_atom ? log_mass : log_mass + saddle.log_share,
          {}};
}

/// The lowest point above the saddle at which the terms are not much larger than their sum at the saddle.
std::optional<Complex> fork_point(const Problem& problem, const Saddle& saddle) {
  Complex point(saddle.x);
  if (!problem.transform->has_edge()) return point;
  Integrand integrand(*problem.transform, problem.t, 0, 0, saddle);
  for (slong doublings = 0; doublings < 400; ++doublings) {
    problem.stop->check();
    const Sample sample = sample_at(integrand, Part::all_terms, point);
    if (terms_converge_well(integrand, sample, point) && (sample.log_size - saddle.log_height).estimate() < 8)
      return point;
    point = Complex(saddle.x, ldexp(saddle.width, doublings));
  }
  return std::nullopt;
}

/// Whether the atoms, which do not fall on a vertical line, are negligible on that through x.
bool atoms_vanish_at(const Problem& problem, const Saddle& saddle, const Real& x) {
  SumTransform& transform = *problem.transform;
  const bool is_censored = transform.law().term.model == Model::censored;
  if (!is_censored && transform.law().count.is_fixed()) return true;
  const slong bits = saddle.log_height.precision();
  const Complex s(Real(x.get(), bits));
  const Real atom = is_censored ? transform.weight(s, bits).real() * exp(transform.term().log_delay(s).real())
                                : Real::zero(bits);
  const Real log_atoms =
      transform.count().log_factor(atom) * transform.count().power(0, bits) + x * Real(problem.t, bits);
  return log_atoms.is_finite() &&
         (log_atoms - saddle.log_height).estimate() < -static_cast<double>(problem.bits);
}

Route whole_route(const Problem& problem, const Saddle& saddle, Heading heading) {
  Route route = route_from(problem, saddle, 0);
  route.walk = [start = Complex(saddle.x), heading](Walker& walker) {
    return walker.up_with_whole(start, heading);
  };
  return route;
}

}  // namespace

std::optional<Route> vertical_route(const Problem& problem, const Saddle& saddle) {
  const GeneratingFunction& count = problem.transform->count();
  // Too few factors fall too slowly.
  const double least_size = count.has_pole() ? static_cast<double>(problem.bits) : 16;
  if (!problem.transform->has_edge() || (!count.is_exponential() && count.rough_power(0) < least_size) ||
      !atoms_vanish_at(problem, saddle, saddle.x)) {
    return std::nullopt;
  }
  return whole_route(problem, saddle, Heading::up);
}

bool falls_like_a_bell(const Problem& problem, const Saddle& saddle) {
  if (!saddle.is_bell_shaped) return false;
  const StandardLaw& law = problem.transform->law();
  Integrand integrand(*problem.transform, problem.t, 0, 0, saddle);
  const auto has_fallen = [&](const Real& height) {
    const Real log_size = sample_at(integrand, Part::whole, Complex(saddle.x, height.midpoint())).log_size;
    return (saddle.log_height - log_size).estimate() > static_cast<double>(problem.bits) * nats_per_bit / 2;
  };
  const Real foot = saddle.width * (4 * whole_bits(std::sqrt(static_cast<double>(problem.bits))));
  const Real revival =
      2 * Real::pi(corner_bits) / Real(Rational(law.offset + law.term.cell_width), corner_bits);
  return has_fallen(foot) && (certainly_less(revival, foot) || has_fallen(revival));
}

std::optional<Route> skirting_route(const Problem& problem, const Saddle& saddle) {
  if (!problem.transform->has_edge() || !problem.transform->count().has_pole()) return std::nullopt;
  // With few knots below t, the terms are quicker.
  if (last_knot_below(problem.transform->law(), problem.t) < 50) return std::nullopt;
  const Real depth = Real(problem.bits + 32, corner_bits) / Real(problem.t, corner_bits);
  if (!atoms_vanish_at(problem, saddle, (saddle.x - depth).midpoint())) return std::nullopt;
  return whole_route(problem, saddle, Heading::skirting);
}

std::vector<std::uint64_t> likely_splits(const Problem& problem, const Saddle& saddle, const Complex& s) {
  const StandardLaw& law = problem.transform->law();
  GeneratingFunction& count = problem.transform->count();
  const std::uint64_t last_knot = std::min(last_knot_below(law, problem.t), law.count.most().value_or(0) - 1);
  if (last_knot == 0) return {0};
  // Many small terms add up and shift the knots: a term belongs on the left only if it falls that way.
  Integrand integrand(*problem.transform, problem.t, 0, last_knot, saddle);
  const Sample sample = sample_at(integrand, Part::lower, s);
  const slong precision = sample.slope.precision();
  const Real factor(sample.factor_slope.real().get(), precision);
  const Real balance = -(Real(problem.t, precision) + factor * count.power(0, precision)) /
                       (factor * count.dispersion() + sample.edge_slope.real());
  const double most = law.count.most() ? count.rough_power(0) : 2 * static_cast<double>(last_knot);
  if (!balance.is_finite() || !(balance.estimate() < most)) return {last_knot};
  // A double cannot tell on which side of a far knot the balance lies.
  const std::uint64_t split =
      balance.estimate() > 0.5 ? checked_index(Rational(floor_of(midpoint_rational(balance)))) : 0;
  if (split == last_knot) return {split};
  // A term on the wrong side of t has to die out on a vertical line, which takes many factors.
  const auto edges = static_cast<double>(std::max(split, last_knot));
  const double share = law.count.is_fixed() ? 0 : sample.log2_head_share;
  const double factors =
      count.rough_power(edges) * std::exp2(count.has_pole() ? std::min(share, 0.0) : share) +
      (law.term.model == Model::censored ? 0 : edges);
  if (factors < static_cast<double>(std::max(slong{30}, problem.bits / 3))) return {last_knot, split};
  return {split, last_knot};
}

bool walk_lower_terms(Walker& walker, const Integrand& integrand, const Complex& s) {
  return walker.away(Part::lower, s,
                     integrand.law().count.is_fixed() ? Heading::up_and_left : Heading::skirting);
}

bool walk_upper_terms(Walker& walker, const Integrand& integrand, const Complex& s) {
  if (!integrand.transform().has_edge()) return true;
  // Only terms of knots at or past t may end on the positive axis.
  const bool all_past_t = integrand.split() >= last_knot_below(integrand.law(), integrand.t());
  return walker.away(Part::upper, s, all_past_t ? Heading::clockwise : Heading::up_and_right);
}

std::vector<Route> forked_routes(const Problem& problem, const Saddle& saddle) {
  const std::optional<Complex> fork = fork_point(problem, saddle);
  if (!fork) return {};
  std::vector<Route> routes;
  for (const std::uint64_t split : likely_splits(problem, saddle, *fork)) {
    Route route = route_from(problem, saddle, split);
    route.walk = [start = Complex(saddle.x), fork = *fork, integrand = route.integrand](Walker& walker) {
      return (fork.is_real() || walker.straight(Part::whole, start, fork)) &&
             walk_lower_terms(walker, *integrand, fork) && walk_upper_terms(walker, *integrand, fork);
    };
    routes.push_back(std::move(route));
  }
  return routes;
}

}  // namespace paretosum::detail::inversion
