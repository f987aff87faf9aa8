#include "inversion/path/route.hpp"

#include "inversion/sizes.hpp"

namespace paretosum::detail::inversion {
namespace {

Route route_from(const Problem& problem, const Saddle& saddle, std::uint64_t split) {
  return {std::make_shared<Integrand>(*problem.transform, problem.t, problem.order, split, saddle),
          saddle.x.is_positive() ? Side::lower_tail : Side::upper_tail,
          saddle.log_height - log(abs(saddle.x)) * problem.order + log(saddle.width),
          {}};
}

/// The lowest point above the saddle at which the terms are not much larger than their sum at the saddle.
std::optional<Complex> fork_point(const Problem& problem, const Saddle& saddle) {
  Complex point(saddle.x);
  if (!problem.transform->law().term.is_bounded()) return point;
  Integrand integrand(*problem.transform, problem.t, 0, 0, saddle);
  for (slong doublings = 0; doublings < 400; ++doublings) {
    problem.stop->check();
    const Real log_size = sample_at(integrand, Part::all_terms, point).log_size;
    if ((log_size - saddle.log_height).estimate() < 8) return point;
    point = Complex(saddle.x, ldexp(saddle.width, doublings));
  }
  return std::nullopt;
}

}  // namespace

std::optional<Route> vertical_route(const Problem& problem, const Saddle& saddle) {
  const StandardLaw& law = problem.transform->law();
  if (!law.term.is_bounded() || law.count.n() < 16) return std::nullopt;
  if (law.term.model == Model::censored) {
    // The atom's term does not fall on a vertical line.
    const Complex x(Real(saddle.x.get(), saddle.log_height.precision()));
    const Real log_atom =
        problem.transform->log_delay(x).real() * law.count.n() + x.real() * Real(problem.t, x.precision());
    if ((log_atom - saddle.log_height).estimate() > -static_cast<double>(problem.bits)) return std::nullopt;
  }
  Route route = route_from(problem, saddle, 0);
  route.walk = [start = Complex(saddle.x)](Walker& walker) { return walker.up_with_whole(start); };
  return route;
}

std::vector<std::uint64_t> likely_splits(const Problem& problem, const Saddle& saddle, const Complex& s) {
  const StandardLaw& law = problem.transform->law();
  const std::uint64_t last_knot = last_knot_below(law, problem.t);
  if (last_knot == 0) return {0};
  // Many small terms add up and shift the knots: a term belongs on the left only if it falls that way.
  Integrand integrand(*problem.transform, problem.t, 0, 0, saddle);
  const Sample sample = sample_at(integrand, Part::all_terms, s);
  const Real head = sample.head_slope.real();
  const Real point(problem.t, sample.slope.precision());
  const double balance =
      ((point + Real(head.get(), point.precision()) * law.count.n()) / (head - sample.edge_slope.real()))
          .estimate();
  if (!(balance < static_cast<double>(law.count.n()))) return {last_knot};
  const auto split = static_cast<std::uint64_t>(std::max(balance, 0.0));
  if (split == last_knot) return {split};
  // A term on the wrong side of t has to die out on a vertical line, which takes many factors.
  const std::uint64_t factors =
      law.term.model == Model::censored ? law.count.n() - std::max(split, last_knot) : law.count.n();
  if (factors < static_cast<std::uint64_t>(std::max(slong{30}, problem.bits / 3))) return {last_knot, split};
  return {split, last_knot};
}

bool walk_upper_terms(Walker& walker, const Integrand& integrand, const Complex& s) {
  if (!integrand.law().term.is_bounded()) return true;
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
             walker.away(Part::lower, fork, Heading::up_and_left) &&
             walk_upper_terms(walker, *integrand, fork);
    };
    routes.push_back(std::move(route));
  }
  return routes;
}

}  // namespace paretosum::detail::inversion
