#include "convolution/lattice/planner.hpp"

#include <algorithm>
#include <cmath>

namespace paretosum::detail::lattice {
namespace {

/// The accuracy of weights, however little is asked of them.
constexpr double least_nats = 16;
/// The search for a plan ends at one that is this quick.
constexpr double good_enough_seconds = 0.3;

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

/// About the least x from `low` on at which `holds`. Infinite if there is none up to `most`.
template <typename Predicate>
double threshold(double low, double most, const Predicate& holds) {
  if (!(low > 0 && most < infinity)) return infinity;
  double high = low;
  while (!holds(high)) {
    if (high > most) return infinity;
    low = high;
    high *= 3;
  }
  while (high > 1.03 * low) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    (holds(middle) ? high : low) = middle;
  }
  return high;
}

/// A tilted term, as (A1) to (A3) see it.
struct Waves {
  const Sketch* sketch;
  TermSketch term;
  double top;
  double lift = 0;
  /// What (B1) adds for the density beyond the top, as a share of the mass and times the frequency.
  double beyond = 0;

  [[nodiscard]] SumSketch shrunk(double share, double frequency) const {
    return sketch->count(term.tilt, term.log_mass + std::log1p(beyond / frequency - share));
  }
  [[nodiscard]] SumSketch by_boxes(double frequency) const {
    return shrunk(term.cancelled(frequency), frequency);
  }

  /// The level of the octave from `low`, by its moments.
  [[nodiscard]] double by_moments(double low) const {
    // They are found as differences of the moments of 1 + z, to a fixed accuracy.
    const double mean = term.mean + sketch->anchor, second = term.variance + mean * mean;
    const double noise = 1e-22 * std::pow(std::exp(-sketch->log_unit) + mean, 2);
    const double pace = low * top < 2.9 ? std::sin(low * top) / top : 0;
    if (sketch->dispersion < 0) {
      const SumSketch sum = sketch->sum(term);
      const double variance = sum.deviation * sum.deviation / sketch->size;
      return variance > noise ? sum.level + sketch->size * std::log1p(-pace * pace * variance) / 2 : infinity;
    }
    if (second < noise) return infinity;
    const double level = shrunk(pace * pace * second / 2, low).level;
    const double sine =
        low * std::min(mean - (lift + low / 2) * second, 2 * (mean - (lift + low) * second)) - beyond / low;
    if (sketch->dispersion == 0 || sine < low * mean / 20) return level;
    return std::min(level,
                    -sketch->size * (std::log(sine * sketch->mean_count / sketch->size) + term.log_mass) -
                        term.tilt * sketch->t);
  }

  /// The frequency from which the ripple meets `target`, a level for the tilted density. It is `lowest` or
  /// more.
  [[nodiscard]] double smooth_from(double target, double lowest) const {
    const double enough = threshold(lowest, 1e9 * lowest, [&](double frequency) {
      if (!(by_boxes(frequency).level + std::log(frequency) < target)) return false;
      const SumSketch far = by_boxes(64 * frequency);
      const double height = std::max(term.log_peak, std::log(3 * (std::abs(term.tilt) + frequency)));
      return far.level + 2 * std::log(2 + far.terms + far.rate) + height < target;
    });
    const auto holds_from = [&](double low) {
      while (low < enough && by_moments(low) + std::log(low) < target) low *= 2;
      return low >= enough;
    };
    return std::min(enough, threshold(lowest, enough, holds_from));
  }
};

/// How a plan bounds its ripple: at its own tilt, at a lifted one, or there with all terms big.
enum class Ripple { level, lifted, all_big };

/// `target` is a level for the tilted density. `excess` is the lift over the least that could do.
Plan lifted_plan(const Goal& goal, const Range& range, const TermSketch& term, Ripple ripple, double target,
                 double excess) {
  const Sketch& sketch = goal.sketch;
  const double level = sketch.sum(term).level;
  const double gain = level - target + std::max(0.0, sketch.log_density(0)) + 6,
               lift = excess * gain / sketch.t;
  const double turn = ripple == Ripple::all_big ? (sketch.alpha + 1) / (1.5 * lift) : range.to;
  Waves waves{&sketch, sketch.term(term.tilt + lift, {0, turn, range.has_atom}), sketch.offset + turn, lift};
  if (ripple == Ripple::all_big)
    waves.beyond = std::exp(sketch.log_density(turn) + waves.term.tilt * waves.top - waves.term.log_mass);
  const double swell = (excess - 1) * gain;
  const double passed = waves.smooth_from(target - swell, std::max(lift / 2, -term.tilt));
  const double nats = level - target + std::log(passed + lift);
  const double leak = nats + 2 +
                      std::max(0.0, std::min(waves.by_boxes(passed).level, waves.by_moments(passed)) +
                                        lift * sketch.t - level);
  Plan plan = lattice_plan(goal, term, nullptr, {passed, lift * std::sqrt(leak / swell), leak}, nats);
  if (plan.seconds == infinity) return plan;
  plan.lift = sketch.rate(lift);
  plan.cut = cut_of(goal, range);
  if (ripple == Ripple::lifted) return plan;
  plan.kind = Plan::Kind::split;
  plan.cut = 0;
  plan.turn = sketch.length(turn);
  plan.small_tilt = sketch.rate(4 * (std::abs(goal.target) + gain + std::abs(sketch.log_unit)) /
                                (sketch.t - sketch.offset));
  return plan;
}

Plan cheaper(Plan a, Plan b) { return b.seconds < a.seconds ? std::move(b) : std::move(a); }

Plan whole_plan_at(const Goal& goal, const Range& range, const TermSketch& term, Ripple ripple) {
  const Sketch& sketch = goal.sketch;
  const SumSketch sum = sketch.sum(term);
  const double target = std::min(goal.target + goal.order * std::log(std::abs(term.tilt)),
                                 sum.level - std::log(sum.deviation) - least_nats);
  if (!(sum.level - target < 1e5)) return {};
  if (ripple != Ripple::level) {
    return cheaper(lifted_plan(goal, range, term, ripple, target, 1.8),
                   lifted_plan(goal, range, term, ripple, target, 1.1));
  }
  const double passed = Waves{&sketch, term, sketch.offset + range.to}.smooth_from(target, 1 / sum.deviation);
  const double nats = sum.level - target + std::log(passed);
  Plan plan = lattice_plan(goal, term, nullptr, {passed, passed / 12, nats + 2}, nats);
  if (plan.seconds < infinity) plan.cut = cut_of(goal, range);
  return plan;
}

/// Tilts ever further from `tilt`: that costs accuracy, but shortens the lattice.
Plan whole_plan_from(const Goal& goal, const Range& range, double tilt, Ripple ripple) {
  const Sketch& sketch = goal.sketch;
  Plan best;
  for (int round = 0; round < 14; ++round) {
    const TermSketch term = sketch.term(tilt, range);
    Plan plan = whole_plan_at(goal, range, term, ripple);
    if (plan.seconds > 0.97 * best.seconds) break;
    best = cheaper(std::move(best), std::move(plan));
    const double deviation = sketch.sum(term).deviation;
    if (!(deviation > 0 && deviation < infinity)) break;
    // The deviation of a negative binomial count of small size understates its tail.
    const double stride =
        sketch.dispersion > 0 ? std::min(1.5, std::sqrt(sketch.size) / (tilt > 0 ? 3 : 1)) : 1.5;
    tilt += std::copysign(stride / deviation, tilt);
  }
  return best;
}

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
  const Range kept = kept_range(goal);
  Plan best;
  const auto attempt = [&](const Range& range, double tilt, Ripple ripple) {
    best = cheaper(std::move(best), whole_plan_from(goal, range, tilt, ripple));
  };
  attempt(sketch.below(infinity), left, Ripple::level);
  if (kept.to < 1e30 && goal.left_saddle == 0)
    attempt(kept, std::max(sketch.saddle(kept), slight), Ripple::level);
  if (best.seconds < good_enough_seconds) return best;
  if (kept.to < std::min(1e30, sketch.end)) attempt(kept, left, Ripple::level);
  if (sketch.dispersion <= 0) return best;
  const double far_left = std::min(left, -8 / sketch.t);
  if (kept.to < 1e30) attempt(kept, far_left, Ripple::lifted);
  if (sketch.alpha > 0 && sketch.t > 2 * sketch.offset && sketch.t < 0.999 * (sketch.offset + sketch.end))
    attempt({0, infinity}, far_left, Ripple::all_big);
  return best;
}

Plan plan_for(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits) {
  try {
    const Goal goal(law, primitive, t, bits);
    if (!std::isfinite(goal.target)) return {};
    Plan plan = bound_plan(goal);
    if (plan.seconds == infinity) plan = whole_plan(goal);
    if (plan.kind == Plan::Kind::bound || plan.seconds < good_enough_seconds) return plan;
    return cheaper(std::move(plan), split_plan(goal));
  } catch (const NotCertified&) {
    return {};
  }
}

}  // namespace paretosum::detail::lattice
