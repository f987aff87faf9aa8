#include "convolution/delay/plan/planner.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "convolution/delay/plan/bits_lost.hpp"

namespace paretosum::detail::delay {
namespace {

constexpr double largest_table_bytes = 48 << 20;

/// Far beyond any reach, and still an integer.
slong whole_bits(double bits) { return bits < 1e12 ? std::lround(bits) : slong{1} << 40; }

/// Errors shrink, relative to the solution, from either end as far as 1 + t / k = L / log(1 + L).
double turning_share(const Sizes& sizes) {
  if (sizes.log2_width < -10) return 0.5;
  return std::numbers::log2e / sizes.log2_top - std::exp2(-sizes.log2_width);
}

}  // namespace

Planner::Planner(const StandardLaw& law)
    : law_(law),
      sizes_(law),
      headroom_(std::clamp(16 / sizes_.n, 0.05, 2.0)),
      rightward_share_(turning_share(sizes_)) {}

Place Planner::place(const Position& position) const {
  const double from_left = rough_log2(position.offset);
  const double from_right = from_left > sizes_.log2_width - 1e-3
                                ? rough_log2(Rational(law_.term.cell_width - position.offset))
                                : log2_difference(sizes_.log2_width, from_left);
  return {static_cast<double>(position.cell), from_left, from_right};
}

Plan Planner::local(Primitive primitive, const Position& position, slong bits) const {
  const Place at = place(position);
  Plan plan{.primitive = primitive, .first_cell = position.cell, .last_cell = position.cell};
  if (primitive != Primitive::cdf && position.cell == law_.count.n() - 1 &&
      at.log2_from_right < sizes_.log2_width - 1) {
    plan.span = Span::top;
    plan.log2_length = std::min(at.log2_from_right + headroom_, sizes_.log2_width - 0.5);
  } else if (position.cell == 0) {
    plan.span = Span::bottom;
    plan.log2_length = std::min(at.log2_from_left + headroom_, sizes_.log2_width + 0.01);
  }
  plan.pieces = static_cast<std::size_t>(std::clamp(sizes_.n / 24, 1.0, 16.0));
  plan.stiffness = std::max(20.0, static_cast<double>(bits) / 6);
  plan.precision = bits;
  double lost = bits_lost(sizes_, plan, at);
  if (plan.span == Span::cells && primitive != Primitive::cdf) {
    Plan from_both_ends = plan;
    from_both_ends.rightward_share = rightward_share_;
    const double lost_instead = bits_lost(sizes_, from_both_ends, at);
    if (lost_instead < lost) std::tie(plan, lost) = std::pair(from_both_ends, lost_instead);
  }
  plan = raised(plan, whole_bits(lost));
  return plan.span == Span::bottom ? started_late_if_cheaper(plan, at) : plan;
}

Plan Planner::started_late_if_cheaper(const Plan& plan, const Place& place) const {
  // Doubles must be able to tell one panel from the next.
  const double n_alpha = sizes_.n * sizes_.alpha;
  if (place.log2_from_left < 0 || n_alpha * (1 + place.log2_from_left) > 0x1p36) return plan;
  const double octaves = sizes_.octaves_per_far_panel(sizes_.n, plan.stiffness);
  const double headroom = std::min(headroom_, 4 * octaves);
  const double lag = (sizes_.n / static_cast<double>(plan.pieces) + 1) * octaves;
  const double log2_settled_distance = log2_sum(place.log2_from_left - headroom, sizes_.log2_n) - lag;
  if (log2_settled_distance <= sizes_.log2_n) return plan;

  Plan tail = plan;
  tail.span = Span::tail;
  tail.log2_length = std::min(plan.log2_length, place.log2_from_left + headroom);
  tail.log2_settled = log2_difference(log2_settled_distance, sizes_.log2_n);
  tail = raised(tail, 0);
  // A table from 0 serves more points, and so is worth more.
  return 2 * effort(tail).seconds < effort(plan).seconds ? tail : plan;
}

std::optional<Plan> Planner::widened(Plan plan) const {
  if (plan.span == Span::top) return std::nullopt;
  const bool in_first_cell = plan.span != Span::cells;
  const double log2_first_panel = std::min({0.0, -sizes_.log2_alpha, sizes_.log2_width - 1});
  if (in_first_cell && plan.log2_length < std::min(log2_first_panel + headroom_, sizes_.log2_width)) {
    return std::nullopt;
  }
  const double stretched = plan.log2_length + std::max(plan.log2_length, 0.0) + 4;
  if (in_first_cell && stretched < sizes_.log2_width) {
    plan.span = Span::bottom;
    plan.log2_length = stretched;
  } else {
    plan.span = Span::cells;
    plan.first_cell = 0;
    plan.last_cell = law_.count.n() - 1;
  }
  const double bits_for_other_points = 24 + sizes_.n / 2;
  plan = raised(plan, whole_bits(bits_for_other_points));
  return plan.keeps_all_panels ? std::optional(plan) : std::nullopt;
}

Plan Planner::raised(Plan plan, slong extra_bits) const {
  plan.precision += extra_bits;
  plan.keeps_all_panels = bytes_of_whole_table(sizes_, plan) < largest_table_bytes;
  return plan;
}

}  // namespace paretosum::detail::delay
