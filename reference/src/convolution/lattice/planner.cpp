#include "convolution/lattice/planner.hpp"

#include <algorithm>
#include <cmath>

namespace paretosum::detail::lattice {
namespace {

/// The accuracy of weights, however little is asked of them.
constexpr double least_nats = 16;

/// The terms to keep, so that (T2) meets the target.
Range kept_range(const Goal& goal) {
  const Sketch& sketch = goal.sketch;
  if (sketch.alpha <= (goal.order == 2 ? 1 : 0)) return sketch.below(infinity);
  double cut = 0;
  for (int round = 0; round < (goal.order == 2 ? 6 : 1); ++round) {
    const double factor = goal.order == 0 ? sketch.log_density(0) + 1
                          : goal.order == 1
                              ? 0
                              : std::log(2 * sketch.t + cut * sketch.alpha / (sketch.alpha - 1));
    cut = sketch.where_tail_is(goal.target - std::log(sketch.mean_count) - factor);
  }
  return sketch.below(cut < 0.99 * sketch.end ? std::max(cut, 1e-14) : infinity);
}

End cut_of(const Goal& goal, const Range& range) {
  return range.to < goal.sketch.end ? End(goal.sketch.length(range.to)) : std::nullopt;
}

/// The least x in [low, high], to 3%, from which on `holds`. Infinite if it fails at `high`.
template <typename Predicate>
double threshold(double low, double high, const Predicate& holds) {
  if (!(low > 0 && high < infinity) || !holds(high)) return infinity;
  while (high > 1.03 * low) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    (holds(middle) ? high : low) = middle;
  }
  return high;
}

/// The frequency from which (A4) meets `target`, a level for the tilted density. It is `lowest` or more.
double smooth_from(const Sketch& sketch, const TermSketch& term, const Range& range, double target,
                   double lowest) {
  const auto by_boxes = [&](double frequency) {
    return sketch.count(term.tilt, term.log_mass + std::log1p(-term.cancelled(frequency)));
  };
  const double enough = threshold(lowest, 1e12 * lowest, [&](double frequency) {
    if (by_boxes(frequency).level + std::log(frequency) > target) return false;
    const SumSketch far = by_boxes(64 * frequency);
    const double height = std::max(term.log_peak, std::log(3 * (std::abs(term.tilt) + frequency)));
    return far.level + 2 * std::log(2 + far.terms + far.rate) + height < target;
  });

  // Below that the moments may do.
  const double mean = term.mean + sketch.anchor, second = term.variance + mean * mean;
  const bool has_size = enough * (sketch.offset + range.to) < 2.5;
  const bool has_phase = sketch.dispersion > 0 && enough * second < 0.7 * mean;
  const double one = std::exp(-sketch.log_unit);
  if (!(has_size || has_phase) || second < 1e-22 * one * one) return enough;
  const SumSketch sum = sketch.sum(term);
  if (sketch.dispersion < 0 &&
      sum.deviation * sum.deviation < 1e-22 * sketch.size * (one + mean) * (one + mean))
    return enough;
  return std::min(
      enough, threshold(lowest, enough, [&](double frequency) {
        const double half_turn = frequency * (sketch.offset + range.to),
                     pace = frequency * std::sin(half_turn) / half_turn;
        double level = infinity;
        if (has_size && sketch.dispersion < 0) {
          level = sum.level + sketch.size * std::log1p(-std::pow(pace * sum.deviation, 2) / sketch.size) / 2;
        } else if (has_size) {
          level = sketch.count(term.tilt, term.log_mass + std::log1p(-pace * pace * second / 2)).level;
        }
        if (has_phase) {
          const double sine = std::exp(term.log_mass) * frequency * (mean - frequency * second);
          level = std::min(
              level, -sketch.size * std::log(sine * sketch.mean_count / sketch.size) - term.tilt * sketch.t);
        }
        return level + std::log(enough) < target;
      }));
}

/// A whole plan at one tilt. With `lifts`, it leans on the distance of t from 0, where the sum is rough.
Plan whole_plan_at(const Goal& goal, const Range& range, const TermSketch& term, bool lifts) {
  const Sketch& sketch = goal.sketch;
  const SumSketch sum = sketch.sum(term);
  const double rate = std::abs(term.tilt);
  const double target =
      std::min(goal.target + goal.order * std::log(rate), sum.level - std::log(sum.deviation) - least_nats);
  if (!(sum.level - target < 1e5)) return {};
  double passed = infinity, lift = 0;
  if (lifts) {
    lift = 2 * (sum.level - target + std::log(1e6 / sum.deviation) + 5) / sketch.t;
    passed = smooth_from(sketch, sketch.term(term.tilt + lift, range), range, target - lift * sketch.t / 2,
                         std::max(lift / 2, rate));
    const double mean = term.mean, second = term.variance + mean * mean;
    if (!((lift + passed) * second < mean / 2)) return {};
  } else {
    passed = smooth_from(sketch, term, range, target, 1 / sum.deviation);
  }
  const double nats = sum.level - target + std::log(passed + lift);
  const double fall = lifts ? std::sqrt(2 * nats * lift / sketch.t) : passed / 12;
  Plan plan = lattice_plan(goal, term, nullptr, {passed, fall, nats + 2}, nats);
  if (plan.seconds == infinity) return plan;
  plan.cut = cut_of(goal, range);
  plan.lift = sketch.rate(lift);
  return plan;
}

/// Tilts ever further from `tilt`: that costs accuracy, but shortens the lattice.
Plan whole_plan_from(const Goal& goal, const Range& range, double tilt, bool lifts) {
  const Sketch& sketch = goal.sketch;
  Plan best;
  TermSketch term = sketch.term(tilt, range);
  for (int round = 0; round < 14; ++round) {
    Plan plan = whole_plan_at(goal, range, term, lifts);
    if (plan.seconds > 0.97 * best.seconds) break;
    if (plan.seconds < best.seconds) best = std::move(plan);
    const double deviation = sketch.sum(term).deviation;
    if (!(deviation > 0 && deviation < infinity)) break;
    // A negative binomial count bears only so much tilt to the right.
    const double stride = tilt > 0 && sketch.dispersion > 0 ? std::min(1.5, std::sqrt(sketch.size) / 3) : 1.5;
    tilt += std::copysign(stride / deviation, tilt);
    term = sketch.term(tilt, range);
  }
  return best;
}

Plan cheaper(Plan a, Plan b) { return b.seconds < a.seconds ? std::move(b) : std::move(a); }

}  // namespace

Plan bound_plan(const Goal& goal) {
  const Sketch& sketch = goal.sketch;
  const bool is_right = goal.primitive == Primitive::cdf;
  if (goal.order == 0 || (goal.left_saddle == 0) != is_right) return {};
  const Range range = is_right ? kept_range(goal) : sketch.below(infinity);
  if (is_right && range.to > 1e30) return {};
  const double tilt = is_right ? sketch.saddle(range, goal.target) : goal.left_saddle;
  const double level =
      sketch.sum(sketch.term(tilt, range)).level - (goal.order - 1) * std::log(std::abs(tilt));
  if (!(level < goal.target) || (tilt > 0) != is_right || tilt == 0) return {};
  const slong precision = goal.precision(0, tilt);
  const double seconds = 2000 * density_seconds(static_cast<double>(precision));
  return {.kind = Plan::Kind::bound,
          .order = goal.order,
          .tilt = sketch.rate(tilt),
          .cut = cut_of(goal, range),
          .precision = precision,
          .seconds = seconds,
          .bytes = 0,
          .seconds_per_point = seconds / 200};
}

Plan whole_plan(const Goal& goal) {
  const Sketch& sketch = goal.sketch;
  const double slight = 0.01 / std::max(sketch.t, 1.0), left = std::min(goal.left_saddle, -slight);
  Plan best = whole_plan_from(goal, sketch.below(infinity), left, false);
  const Range kept = kept_range(goal);
  if (kept.to > 1e30) return best;
  if (sketch.dispersion > 0)
    best = cheaper(std::move(best), whole_plan_from(goal, kept, std::min(left, -4 / sketch.t), true));
  if (goal.left_saddle < 0) return best;
  return cheaper(std::move(best), whole_plan_from(goal, kept, std::max(sketch.saddle(kept), slight), false));
}

Plan plan_for(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits) {
  constexpr double good_enough_seconds = 0.25;
  const Goal goal(law, primitive, t, bits);
  if (!std::isfinite(goal.target)) return {};
  Plan plan = bound_plan(goal);
  if (plan.seconds == infinity) plan = whole_plan(goal);
  if (plan.kind == Plan::Kind::bound || plan.seconds < good_enough_seconds) return plan;
  return cheaper(std::move(plan), split_plan(goal));
}

}  // namespace paretosum::detail::lattice
