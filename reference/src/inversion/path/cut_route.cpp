#include "inversion/path/route.hpp"
#include "inversion/sizes.hpp"

namespace paretosum::detail::inversion {
namespace {

/// Looks along the cut, at points -x, for where the lower and upper terms should leave it.
class CutScout {
 public:
  CutScout(const Problem& problem, Integrand& integrand, const Real& start)
      : problem_(&problem), integrand_(&integrand), log_jump_mass_(look(Part::jump, start).log_mass) {}

  /// The x, from `start`, at which the lower terms leave going outwards, or the upper terms going inwards.
  Real exit(Part part, const Real& start) {
    View here = look(part, start);
    View jump = look(Part::jump, start);
    slong octaves = 1;
    for (int step = 0; step < most_steps && keeps_to_cut(part, here); ++step) {
      const View next = look(part, next_stop(here.x, part == Part::lower ? octaves : -octaves));
      if (!falls(part, next)) return turning_point(part, here, next).x;
      const View next_jump = look(Part::jump, next.x);
      const bool passed_peak =
          part == Part::lower ? jump.rate > 0 && next_jump.rate < 0 : jump.rate < 0 && next_jump.rate > 0;
      const View highest = passed_peak ? turning_point(Part::jump, jump, next_jump) : next_jump;
      log_jump_mass_ = max(log_jump_mass_, highest.log_mass);
      here = next;
      jump = next_jump;
      const double octaves_left = lead_of(here) / (std::abs(here.rate) + std::abs(jump.rate) + 1);
      octaves = std::clamp(whole_bits(octaves_left / 2), slong{1}, 2 * octaves);
    }
    return here.x;
  }

  /// The largest mass on the cut so far, and where a part leaves it.
  [[nodiscard]] const Real& log_jump_mass() const { return log_jump_mass_; }
  Real log_mass_at(Part part, const Real& x) { return look(part, x).log_mass; }

 private:
  static constexpr int most_steps = 2000;

  struct View {
    Real x;
    /// log(x |part|), and its derivative by log x.
    Real log_mass;
    double rate = 0;
  };

  View look(Part part, const Real& x) {
    problem_->stop->check();
    const Sample sample = sample_at(*integrand_, part, Complex(-x));
    // At the count's pole, or where the upper terms diverge, a part rises without end.
    if (sample.is_past_pole || !sample.log_size.is_finite()) return {x, Real(1e300, 2_bits), HUGE_VAL};
    return {x, (sample.log_size + log(x)).midpoint(), 1 - (sample.slope.real() * x).estimate()};
  }

  /// Whether going on makes the part smaller. Outwards, its own size counts, since its ray runs on anyway.
  static bool falls(Part part, const View& view) {
    return part == Part::lower ? view.rate < 1 : view.rate > 0;
  }

  [[nodiscard]] double lead_of(const View& view) const { return (view.log_mass - log_jump_mass_).estimate(); }
  [[nodiscard]] bool keeps_to_cut(Part part, const View& view) const {
    return falls(part, view) && lead_of(view) > 3;
  }

  /// x 2^octaves, but not over the narrow peak of A(-x) or A(-Bx) near alpha.
  [[nodiscard]] Real next_stop(const Real& x, slong octaves) const {
    const bool outwards = octaves > 0;
    Real next = ldexp(x, octaves);
    const Real alpha(integrand_->law().term.alpha, corner_bits);
    if (alpha.estimate() < 4) return next;
    const Real stretch(integrand_->transform().term().stretch(), corner_bits);
    const Real flank = alpha + sqrt(alpha) * (outwards ? -1 : 1);
    for (const Real& stop : {flank.midpoint(), (flank / stretch).midpoint()}) {
      if (outwards ? certainly_less(x, stop) && certainly_less(stop, next)
                   : certainly_less(stop, x) && certainly_less(next, stop)) {
        next = stop;
      }
    }
    return next;
  }

  /// Bisects between two views, on either side of where the part turns.
  View turning_point(Part part, View before, View after) {
    const double level = part == Part::lower ? 1 : 0;
    for (int step = 0; step < 60; ++step) {
      const double span = std::abs(log(before.x / after.x).estimate());
      if (span < 1 && span * std::abs(before.rate - level) < 1) break;
      const View middle = look(part, sqrt(before.x * after.x).midpoint());
      ((middle.rate > level) == (before.rate > level) ? before : after) = middle;
    }
    return before;
  }

  const Problem* problem_;
  Integrand* integrand_;
  Real log_jump_mass_;
};

/// 1 / t, or less if the peak of the jump or the count's pole is nearer to 0.
Real unbounded_start(const Problem& problem, const Saddle& saddle) {
  const Rational peak = (problem.transform->law().term.alpha + 1) / (problem.t + 1);
  Real x = Real(std::min(Rational(1 / problem.t), peak), corner_bits).midpoint();
  if (!problem.transform->count().has_pole()) return x;
  Integrand integrand(*problem.transform, problem.t, 0, 0, saddle);
  for (int step = 0; step < 100 && sample_at(integrand, Part::lower, Complex(-ldexp(x, 1))).is_past_pole;
       ++step) {
    x = ldexp(x, -2);
  }
  return x;
}

std::optional<Route> cut_route(const Problem& problem, const Saddle& saddle, const Real& start,
                               std::uint64_t split) {
  const StandardLaw& law = problem.transform->law();
  const auto integrand =
      std::make_shared<Integrand>(*problem.transform, problem.t, problem.order, split, saddle);

  CutScout scout(problem, *integrand, start);
  const Real outer = scout.exit(Part::lower, start);
  const Real inner = law.term.is_bounded() ? scout.exit(Part::upper, start) : start;
  Real log_mass = max(scout.log_jump_mass(), scout.log_mass_at(Part::lower, outer));
  if (law.term.is_bounded()) log_mass = max(log_mass, scout.log_mass_at(Part::upper, inner));
  // The scout takes a peak to be as wide as it is far from 0. The saddle's width is a better guess.
  log_mass += log(saddle.width / abs(saddle.x));
  if (!(log_mass.estimate() < 1e299)) return std::nullopt;

  const auto walk = [integrand, inner, outer](Walker& walker) {
    const bool reached = integrand->law().term.is_bounded()
                             ? walk_upper_terms(walker, *integrand, Complex(-inner)) &&
                                   walker.straight(Part::jump, Complex(-inner), Complex(-outer))
                             : walker.along_cut_from_origin(inner, outer);
    return reached && walk_lower_terms(walker, *integrand, Complex(-outer));
  };
  return Route{integrand, Side::upper_tail, log_mass.midpoint(), log_mass.midpoint(), walk};
}

}  // namespace

std::vector<Route> cut_routes(const Problem& problem, const Saddle& saddle) {
  if (problem.transform->law().term.alpha <= 0) return {};
  const Real start = problem.transform->has_edge() ? abs(saddle.x) : unbounded_start(problem, saddle);
  std::vector<Route> routes;
  for (const std::uint64_t split : likely_splits(problem, saddle, Complex(-start))) {
    std::optional<Route> route = cut_route(problem, saddle, start, split);
    if (!route) continue;
    const bool is_smaller = !routes.empty() && (routes.front().log_mass - route->log_mass).estimate() > 1;
    routes.insert(is_smaller ? routes.begin() : routes.end(), std::move(*route));
  }
  return routes;
}

}  // namespace paretosum::detail::inversion
