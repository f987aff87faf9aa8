#include "convolution/delay/plan/planner.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "convolution/delay/plan/bits_lost.hpp"
#include "convolution/delay/plan/few_below.hpp"
#include "convolution/delay/plan/position.hpp"

namespace paretosum::detail::delay {
namespace {

constexpr double largest_table_bytes = 48 << 20;

/// Far beyond any reach, and still an integer.
constexpr slong hopeless = slong{1} << 40;

/// Errors shrink, relative to the solution, from either end as far as 1 + t / k = L / log(1 + L).
double turning_share(const Sizes& sizes) {
  if (sizes.log2_width < -10) return 0.5;
  return std::numbers::log2e / sizes.log2_top - std::exp2(-sizes.log2_width);
}

/// How far a mesh goes beyond its point, in octaves.
double headroom(const Sizes& sizes) { return std::clamp(16 / sizes.n, 0.05, 2.0); }

/// Whole cells, solved from 0, with no bits to spare.
Plan plain_plan(const Sizes& sizes, Primitive primitive, slong bits) {
  Plan plan{
      .primitive = primitive, .levels = static_cast<unsigned long>(sizes.n), .precision = bits, .bits = bits};
  plan.stiffness = std::max(20.0, static_cast<double>(bits) / 6);
  // Where stiffness alone sizes the panels, wider ones save more than their longer series cost.
  if (sizes.is_mixed && sizes.model == Model::unbounded) {
    plan.stiffness = std::max(plan.stiffness, std::min(sizes.n / 12, 55.0));
  }
  // Where errors grow along a piece, each level starts from the worst of the level before.
  const double growth =
      sizes.is_flat ? std::min(2 * plan.stiffness, sizes.stiffness_up_to(sizes.log2_width)) : 0;
  plan.pieces = static_cast<std::size_t>(std::clamp(std::max(sizes.n / 24, growth), 1.0, 16.0));
  return plan;
}

Plan up_to_the_point(Plan plan, const Sizes& sizes, double log2_point) {
  plan.span = Span::bottom;
  plan.log2_length = std::min(log2_point + headroom(sizes), sizes.log2_width + 0.01);
  return plan;
}

Plan from_the_top(Plan plan) {
  plan.span = Span::cells;
  plan.rightward_share = 0;
  return plan;
}

}  // namespace

Planner::Planner(const StandardLaw& law)
    : law_(law),
      sizes_(law),
      period_(law.term.is_bounded() ? law.term.cell_width + law.offset : Rational(0)),
      log2_period_(log2_sum(sizes_.log2_width, rough_log2(law.offset))) {
  if (sizes_.is_mixed) cutter_.emplace(law, sizes_);
}

Sizes Planner::sizes(const Plan& plan) const {
  return sizes_.is_cut_at(plan.levels) ? sizes_.with_levels(static_cast<double>(plan.levels)) : sizes_;
}

Plan Planner::local(Primitive primitive, const Rational& t, slong bits) const {
  return sizes_.is_mixed ? local_for_random_count(primitive, t, bits)
                         : local_for_fixed_count(primitive, t, bits);
}

Plan Planner::local_for_fixed_count(Primitive primitive, const Rational& t, slong bits) const {
  const Place at = place_of(law_.term, sizes_, t);
  const Plan every = with_every_level(primitive, at, bits);
  const std::optional<FewBelow> few = few_below(sizes_, primitive, at, bits);
  if (!few) return every;
  const auto levels = static_cast<double>(few->levels);
  Plan first = plain_plan(sizes_.with_levels(levels), primitive, bits);
  first.first_cell = first.last_cell =
      static_cast<unsigned long>(std::max(0.0, at.cell - (sizes_.n - levels)));
  first = with_more_bits(first, few->bits_lost);
  const Effort whole = effort(every);
  return whole.is_within(reach(every)) && whole.seconds < effort(first).seconds ? every : first;
}

Plan Planner::with_every_level(Primitive primitive, const Place& at, slong bits) const {
  Plan plan = plain_plan(sizes_, primitive, bits);
  plan.first_cell = plan.last_cell = static_cast<unsigned long>(at.cell);
  if (primitive != Primitive::cdf && at.cell == sizes_.n - 1 && at.log2_from_right < sizes_.log2_width - 1) {
    plan.span = Span::top;
    plan.log2_length = std::min(at.log2_from_right + headroom(sizes_), sizes_.log2_width - 0.5);
    return with_more_bits(plan, bits_lost(sizes_, plan, at));
  }
  if (at.cell == 0) plan = up_to_the_point(plan, sizes_, at.log2_from_left);
  const double lost = bits_lost(sizes_, plan, at);
  if (sizes_.is_flat) return in_cheaper_direction(plan, lost, bits_lost(sizes_, from_the_top(plan), at));
  if (at.cell == 0)
    return started_late_if_cheaper(with_more_bits(plan, lost), at.log2_from_left, at.log2_from_left);
  if (primitive == Primitive::cdf) return with_more_bits(plan, lost);
  Plan from_both_ends = plan;
  from_both_ends.rightward_share = turning_share(sizes_);
  const double lost_instead = bits_lost(sizes_, from_both_ends, at);
  return lost_instead < lost ? with_more_bits(from_both_ends, lost_instead) : with_more_bits(plan, lost);
}

Plan Planner::local_for_random_count(Primitive primitive, const Rational& t, slong bits) const {
  // Points share a cut, which is made for a point a little beyond them.
  constexpr double cuts_per_octave = 8;
  const double log2_t = rough_log2(t);
  auto [plan, lost_rightwards, lost_leftwards] =
      mixture(primitive, std::ceil(cuts_per_octave * log2_t + 0.5) / cuts_per_octave, bits);
  if (period_ > 0 && t >= period_) {
    plan.first_cell = plan.last_cell = t < period_ * plan.levels ? Position(period_, t).cell : plan.levels;
  } else {
    plan = up_to_the_point(plan, sizes(plan), log2_t);
  }
  if (sizes_.is_flat) return in_cheaper_direction(plan, lost_rightwards, lost_leftwards);
  plan = with_more_bits(plan, lost_rightwards);
  const double log2_start = rough_log2(law_.offset) + std::log2(static_cast<double>(plan.levels));
  if (plan.span != Span::bottom || log2_start > log2_t - 1) return plan;
  return started_late_if_cheaper(plan, log2_difference(log2_t, log2_start), log2_t);
}

Planner::Mixture Planner::mixture(Primitive primitive, double log2_point, slong bits) const {
  constexpr std::size_t most_mixtures = 4096;
  constexpr slong bits_for_guesses = 16;
  if (const auto most = law_.count.most()) {
    // A point among the sums of the most terms, and clearly past their start.
    const auto terms = static_cast<double>(*most);
    log2_point = std::min(log2_point, log2_sum(std::log2(terms) + rough_log2(law_.offset) + 1e-9,
                                               sizes_.log2_width + std::log2(terms - 0.5)));
  }
  const std::tuple key(primitive, log2_point, bits);
  const std::lock_guard lock(mutex_);
  if (const auto known = mixtures_.find(key); known != mixtures_.end()) return known->second;

  const CountCutter::Cut cut = cutter_->cut(primitive, log2_point, bits + bits_for_guesses);
  const Sizes deepest = sizes_.with_levels(static_cast<double>(cut.levels > 0 ? cut.levels : hopeless));
  Mixture mixture{plain_plan(deepest, primitive, bits), 0, 0};
  mixture.plan.log2_point = log2_point;
  mixture.plan.log2_tilt = cut.log2_tilt;
  // A count may lose as many more bits as its share of the value is small. Each stage of the levels must
  // serve the counts from there on.
  constexpr double least_bits = 40;
  std::array<double, Plan().bits_spared.size()> needed{};
  needed.fill(least_bits - static_cast<double>(bits));
  for (const auto& [count, log2_share, at] : cut.summands) {
    const Sizes own = sizes_.with_levels(count);
    const Plan plan = at.cell == 0 ? up_to_the_point(mixture.plan, deepest, at.log2_from_left) : mixture.plan;
    const double rightwards = log2_share + bits_lost(own, plan, at);
    const double leftwards =
        sizes_.is_flat ? log2_share + bits_lost(own, from_the_top(plan), at) : rightwards;
    mixture.lost_rightwards = std::max(mixture.lost_rightwards, rightwards);
    mixture.lost_leftwards = std::max(mixture.lost_leftwards, leftwards);
    for (std::size_t stage = 0; stage <= plan.stage_of(static_cast<unsigned long>(count)); ++stage) {
      needed.at(stage) = std::max({needed.at(stage), rightwards, leftwards});
    }
  }
  // A cut whose point is in a gap knows nothing of the counts that matter beside it.
  for (std::size_t stage = 1; stage < needed.size() && !cut.summands.empty(); ++stage) {
    const double spared = std::min(mixture.lost_rightwards, mixture.lost_leftwards) - needed.at(stage);
    mixture.plan.bits_spared.at(stage) = static_cast<int>(std::clamp(spared, 0.0, 1e9));
  }
  for (double* lost : {&mixture.lost_rightwards, &mixture.lost_leftwards}) {
    *lost = std::max(*lost, 24.0) + bits_for_guesses / 2.0 + deepest.log2_n;
  }
  if (mixtures_.size() == most_mixtures) mixtures_.clear();
  return mixtures_[key] = mixture;
}

/// For alpha <= 0, where a solution from 0 loses as many bits as (1 + t / n)^(n |alpha|) has, unless it grows
/// as fast.
Plan Planner::in_cheaper_direction(const Plan& plan, double lost_rightwards, double lost_leftwards) const {
  const Plan rightwards = with_more_bits(plan, lost_rightwards);
  const bool in_upper_half = !sizes_.is_mixed && 2 * plan.first_cell >= plan.levels;
  if (plan.primitive == Primitive::cdf || (plan.primitive == Primitive::pdf && !in_upper_half))
    return rightwards;
  const Plan leftwards = with_more_bits(from_the_top(plan), lost_leftwards);
  return effort(leftwards).seconds < effort(rightwards).seconds ? leftwards : rightwards;
}

Plan Planner::started_late_if_cheaper(const Plan& plan, double log2_lowest, double log2_highest) const {
  const Sizes own = sizes(plan);
  // Doubles must be able to tell one panel from the next.
  if (log2_lowest < 0 || own.n * own.alpha * (1 + log2_highest) > 0x1p36) return plan;
  const double octaves = own.octaves_per_far_panel(own.n, plan.stiffness);
  const double margin = std::min(headroom(own), 4 * octaves);
  const double lag = (own.n / static_cast<double>(plan.pieces) + 1) * octaves;
  const double log2_settled_distance = log2_sum(log2_lowest - margin, own.log2_n) - lag;
  if (log2_settled_distance <= own.log2_n) return plan;

  Plan tail = plan;
  tail.span = Span::tail;
  tail.log2_length = std::min(plan.log2_length, log2_highest + margin);
  tail.log2_settled = log2_difference(log2_settled_distance, own.log2_n);
  tail = with_more_bits(tail, 0);
  // A table from 0 serves more points, and so is worth more.
  return 2 * effort(tail).seconds < effort(plan).seconds ? tail : plan;
}

std::optional<Plan> Planner::widened(Plan plan) const {
  if (plan.span == Span::top) return std::nullopt;
  const bool in_first_cell = plan.span != Span::cells;
  const double log2_first_panel = std::min({0.0, -sizes_.log2_alpha, sizes_.log2_width - 1});
  if (in_first_cell &&
      plan.log2_length < std::min(log2_first_panel + headroom(sizes(plan)), sizes_.log2_width)) {
    return std::nullopt;
  }
  const double stretched = plan.log2_length + std::max(plan.log2_length, 0.0) + 4;
  const bool stays_in_cell = in_first_cell && stretched < sizes_.log2_width;
  const bool leftwards = sizes_.is_flat && !stays_in_cell &&
                         (plan.primitive == Primitive::sf || plan.primitive == Primitive::stoploss);
  double bits_for_other_points = 24 + sizes(plan).n / 2;
  auto last_cell = static_cast<double>(plan.levels - 1);
  if (sizes_.is_mixed) {
    const double log2_end =
        stays_in_cell ? stretched : std::max(cutter_->log2_end_of_body(), plan.log2_point + 0.5);
    const Mixture wide = mixture(plan.primitive, std::ceil(8 * log2_end) / 8, plan.bits);
    const auto lost_at_point = static_cast<double>(plan.precision - plan.bits);
    plan = wide.plan;
    bits_for_other_points =
        8 + std::max(lost_at_point, leftwards ? wide.lost_leftwards : wide.lost_rightwards);
    last_cell = std::min(std::exp2(log2_end - log2_period_), static_cast<double>(plan.levels));
  }
  plan.span = stays_in_cell ? Span::bottom : Span::cells;
  plan.log2_length = stretched;
  plan.first_cell = 0;
  plan.last_cell = stays_in_cell ? 0 : static_cast<unsigned long>(last_cell);
  plan = with_more_bits(leftwards ? from_the_top(plan) : plan, bits_for_other_points);
  return plan.keeps_all_panels ? std::optional(plan) : std::nullopt;
}

Plan Planner::raised(const Plan& plan, const Rational& t, slong extra_bits) const {
  if (!sizes_.is_cut_at(plan.levels)) return with_more_bits(plan, static_cast<double>(extra_bits));
  // What was cut off may be what was too wide, or else a count that was thought to matter little.
  Plan finer = local(plan.primitive, t, plan.bits + extra_bits);
  finer.bits_spared = {};
  return with_more_bits(finer, 0);
}

Plan Planner::with_more_bits(Plan plan, double extra_bits) const {
  plan.precision += extra_bits < 1e12 ? std::lround(extra_bits) : hopeless;
  plan.keeps_all_panels = bytes_of_whole_table(sizes(plan), plan) < largest_table_bytes;
  return plan;
}

}  // namespace paretosum::detail::delay
