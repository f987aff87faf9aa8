#include <algorithm>
#include <cmath>
#include <optional>

#include "convolution/lattice/planner.hpp"

namespace paretosum::detail::lattice {
namespace {

constexpr Range continued_range{0, infinity};

/// A tilt at which (T1) meets the target, for the terms below `cut`.
std::optional<double> small_tilt_for(const Goal& goal, double cut) {
  const Sketch& sketch = goal.sketch;
  const double factor =
      goal.order == 0 ? std::log(sketch.mean_count + sketch.t / cut) + std::max(sketch.log_density(0), 30.0)
                      : 1;
  const double tilt = sketch.saddle({0, cut}, goal.target - factor);
  const double level = sketch.sum(sketch.term(tilt, {0, cut})).level;
  return tilt > 0 && level < goal.target - factor ? std::optional(tilt) : std::nullopt;
}

/// A tilt at which (T3) meets the target.
std::optional<double> edge_tilt_for(const Goal& goal) {
  Sketch beyond = goal.sketch;
  beyond.point = beyond.in_units(*goal.t - goal.law->offset - goal.law->term.cell_width);
  const double log_tail =
      beyond.log_density(beyond.end) + std::log((beyond.end + std::exp(-beyond.log_unit)) / beyond.alpha);
  // The sum has up to two terms fewer, and each may be worth much.
  double enough = goal.target - log_tail;
  for (int round = 0; round < 8; ++round) {
    const double tilt = beyond.saddle(continued_range, enough);
    const TermSketch term = beyond.term(tilt, continued_range);
    const SumSketch sum = beyond.sum(term);
    if (!(sum.level < enough)) break;
    const double one_fewer = std::log(sum.terms + sum.rate) - term.log_mass;
    const double factor =
        goal.order == 0 ? one_fewer + std::log(2 + sum.terms + sum.rate) + term.log_peak : one_fewer + 1;
    if (sum.level + log_tail + factor < goal.target) return tilt;
    enough = goal.target - log_tail - factor - 5;
  }
  return std::nullopt;
}

/// One line of (B1).
struct Line {
  double lift = 0, passed = 0, turn = 0;
};

/// log of what (B2) has for that line, before the kernel's swell.
double line_level(const Goal& goal, double tilt, double cut, const Line& line) {
  const Sketch& sketch = goal.sketch;
  const double lifted = tilt + line.lift;
  const auto log_density = [&](double z) { return sketch.log_density(z) + lifted * (sketch.offset + z); };
  const double head = line.turn > 0 ? sketch.term(lifted, {0, line.turn}).log_mass : -infinity;
  const double size =
      log_sum(head, log_sum(log_density(line.turn), log_density(cut)) - std::log(line.passed));
  const SumSketch sum = sketch.count(lifted, size);
  return sum.level + std::log(sum.terms) - size + log_density(cut) -
         goal.order * std::log(std::min(-tilt, line.passed)) + std::log(8 + std::abs(sketch.log_density(0)));
}

/// `room` is about the distance from t to where the big terms begin to count.
Plan split_plan_at(const Goal& goal, double cut, double room, double tilt) {
  const Sketch& sketch = goal.sketch;
  const TermSketch term = sketch.term(tilt, continued_range), big = sketch.term(tilt, {cut, infinity});
  const SumSketch sum = sketch.sum(term);
  const double log_mass = sum.level + std::min(0.0, std::log(sum.terms) + big.log_mass - term.log_mass);
  const double nats =
      std::max(16.0, log_mass - goal.order * std::log(-tilt) + std::log(1000 / room) - goal.target);
  if (!(nats < 1e5)) return {};

  Line best;
  double best_width = 0, best_band = infinity;
  for (const double steepness : {0.4, 1.5, 5.0}) {
    for (const double factor : {2.0, 3.0, 5.0}) {
      const double lift = factor * nats / room, passed = steepness * lift;
      if (passed > best_band) break;
      const double turn = (sketch.alpha + 1) / (passed + lift + tilt) - std::exp(-sketch.log_unit);
      const Line line{lift, passed, std::clamp(turn, 0.0, cut)};
      const double width = std::sqrt(2 * (goal.target - line_level(goal, tilt, cut, line))) / lift;
      const double band = passed + 2 * std::sqrt(2 * nats) / width;
      if (!(band < best_band)) continue;
      best = line;
      best_width = width;
      best_band = band;
    }
  }
  if (best_band == infinity) return {};
  const double leak =
      std::max(nats, line_level(goal, tilt, cut, {0, best.passed, best.turn}) - goal.target) + 1;
  Plan plan = lattice_plan(goal, term, &big, {best.passed, std::sqrt(2 * leak) / best_width, leak}, nats);
  if (plan.seconds == infinity) return plan;
  plan.kind = Plan::Kind::split;
  plan.cut = sketch.length(cut);
  plan.lift = sketch.rate(best.lift);
  plan.turn = sketch.length(best.turn);
  return plan;
}

}  // namespace

Plan split_plan(const Goal& goal) {
  const Sketch& sketch = goal.sketch;
  if (sketch.alpha <= 0 || sketch.anchor > 0) return {};
  // How far t lies beyond the sum of the smallest terms.
  double gap = sketch.t;
  for (int round = 0; round < 4 && gap > 0; ++round) gap = -sketch.sum(sketch.term(0, {0, gap / 300})).excess;
  gap -= sketch.offset;
  if (!(gap > 0)) return {};
  const bool has_edge =
      goal.law->term.is_bounded() && *goal.t >= goal.law->offset + goal.law->term.cell_width;
  const std::optional<double> edge_tilt = has_edge ? edge_tilt_for(goal) : std::nullopt;
  if (has_edge && !edge_tilt) return {};

  Plan best;
  int misses = 0;
  for (const double share :
       {0.96, 0.92, 0.84, 0.7, 0.5, 0.3, 0.15, 0.06, 0.02, 6e-3, 2e-3, 5e-4, 1e-4, 1e-5, 1e-6}) {
    // A cut near the gap pays only where the density falls steeply.
    const double cut = share * gap, room = gap - cut;
    if (cut >= sketch.end || (share > 0.4 && sketch.alpha * (1 - share) < 4)) continue;
    const std::optional<double> small_tilt = small_tilt_for(goal, cut);
    if (!small_tilt) continue;
    ++misses;
    for (const double loss : {35.0, 12.0}) {
      Plan plan = split_plan_at(goal, cut, room, -loss / room);
      if (!(plan.seconds < best.seconds)) continue;
      best = std::move(plan);
      best.small_tilt = sketch.rate(*small_tilt);
      misses = 0;
    }
    if (misses > 0 && best.seconds < infinity) break;
  }
  if (edge_tilt) best.edge_tilt = sketch.rate(*edge_tilt);
  return best;
}

}  // namespace paretosum::detail::lattice
