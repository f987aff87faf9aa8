#include "convolution/delay/plan/bits_lost.hpp"

#include <algorithm>

namespace paretosum::detail::delay {
namespace {

using std::numbers::log2e;

/// An error bound is constant on a piece, so over `levels` steps it outruns a solution like t^levels.
double lag_bits(double levels, double panels, const Plan& plan) {
  return levels * std::log2(1 + levels / (std::numbers::e * panels * static_cast<double>(plan.pieces)));
}

/// About -log2 of the cdf before it is normalised: Chernoff's bound for exponential terms, or the chance
/// that no term alone is too large.
double depth_of_left_tail(const Sizes& sizes, const Place& place) {
  const double log2_t = place.cell > 0
                            ? log2_sum(std::log2(place.cell) + sizes.log2_width, place.log2_from_left)
                            : place.log2_from_left;
  const double log2_ratio = std::min(0.0, log2_t - sizes.log2_n - sizes.log2_typical);
  const double crowded = (std::exp2(log2_ratio) - 1) * log2e - log2_ratio + sizes.bits_of_p;
  return sizes.n * (place.cell > 0
                        ? crowded
                        : std::max(crowded, sizes.fitted->left_depth * sizes.bits_of_mass_below(log2_t)));
}

/// Where the value is small because many terms must be small.
double lost_on_the_left(const Sizes& sizes, const Plan& plan, const Place& place) {
  const double at_fixed_scale = depth_of_left_tail(sizes, place);
  const double panels_in_cell = sizes.panels_up_to(place.log2_from_left, plan.stiffness);
  if (plan.span == Span::bottom) {
    const double past_the_point = sizes.n * (plan.log2_length - place.log2_from_left);
    return std::min(at_fixed_scale, lag_bits(sizes.n, panels_in_cell, plan) + past_the_point +
                                        sizes.n * sizes.fitted->bottom_per_level);
  }
  // Where most terms are censored, the mixture's first component rules, from the start of its own support.
  const bool censored = sizes.model == Model::censored;
  const bool mostly_censored = censored && sizes.q * sizes.n > place.cell;
  const double levels = mostly_censored ? sizes.n - place.cell : sizes.n;
  const double panels =
      panels_in_cell +
      (mostly_censored ? 0 : place.cell * sizes.panels_up_to(sizes.log2_width, plan.stiffness));
  const double lost = std::min(at_fixed_scale, lag_bits(levels, panels, plan) + levels / panels);
  if (!censored) return lost;
  // Just past a knot that component vanishes, but its error does not.
  const double octaves_to_knot =
      std::max(0.0, std::min(sizes.log2_width, sizes.log2_n) - place.log2_from_left);
  const double next_component = sizes.bits_of_p + (plan.primitive == Primitive::pdf ? sizes.log2_top : 0);
  return lost + std::min(next_component, levels * octaves_to_knot);
}

/// A solution like t^-alpha falls across the point's own panel, and across a piece at each level.
double lost_to_steepness(const Sizes& sizes, const Plan& plan, const Place& place, double fall) {
  const double exponent = sizes.alpha + (plan.primitive == Primitive::pdf ? 0.9 : 0);
  // Panels are sized by t + n, and the solution changes with t + 1.
  const double steepest = 2 * plan.stiffness *
                          std::min(8.0, std::exp2(log2_sum(place.log2_from_left, sizes.log2_n) -
                                                  log2_sum(place.log2_from_left, 0)));
  const double in_panel = std::min(sizes.fitted->steep_panel * exponent, 2 * plan.stiffness);
  const double in_pieces =
      std::min(sizes.fitted->steep_pieces * sizes.n * exponent, steepest) / static_cast<double>(plan.pieces);
  return std::min(2 * fall + sizes.log2_n, log2e * (in_panel + in_pieces));
}

/// Near the top, a censored sum is ruled by the components with few uncensored terms.
double levels_near_the_top(const Sizes& sizes, const Place& place) {
  if (sizes.model != Model::censored) return sizes.n;
  return std::min(sizes.n, sizes.n - place.cell + std::sqrt(sizes.n * sizes.alpha * (1 - sizes.q)));
}

/// Errors that start in the body, or where the two directions meet, and that outlast the value.
double lost_across_cells(const Sizes& sizes, const Plan& plan, const Place& place, double fall_in_cell) {
  const double share = (place.cell + std::exp2(place.log2_from_left - sizes.log2_width)) / sizes.n;
  if (plan.rightward_share >= 1) {
    return sizes.n * sizes.right_tail.bits_per_term(share) + std::min(fall_in_cell, sizes.bits_of_q / 2) +
           sizes.log2_top / 2 +
           sizes.n * sizes.q *
               std::min(sizes.fitted->crossing_most, sizes.log2_top * sizes.fitted->crossing_per_octave);
  }
  const double at_the_turn = sizes.fitted->turn + std::pow(sizes.alpha * std::min(1.0, sizes.log2_top / 3),
                                                           sizes.fitted->turn_power);
  const double cells_above = sizes.n - place.cell;
  const double levels = levels_near_the_top(sizes, place);
  return sizes.n * at_the_turn * std::min(1.0, (1 - share) / (1 - plan.rightward_share)) +
         lag_bits(levels, cells_above, plan) + levels / cells_above + sizes.log2_top / 2;
}

/// Where the value is small because some terms must be large.
double lost_on_the_right(const Sizes& sizes, const Plan& plan, const Place& place) {
  const double fall_in_cell = log2e * std::exp2(sizes.log2_alpha + log2_log1p(place.log2_from_left));
  const double steep = lost_to_steepness(sizes, plan, place,
                                         fall_in_cell + (place.cell > 0 ? place.cell * sizes.bits_of_q : 0));
  if (sizes.model == Model::unbounded) return steep;
  if (plan.span == Span::top) {
    const double levels = levels_near_the_top(sizes, place);
    return steep + lag_bits(levels, 1, plan) +
           levels * (plan.log2_length - place.log2_from_right + sizes.fitted->top_per_level);
  }
  // In a wide cell the value drops just before the knot, within one panel.
  const double log2_last_stretch = std::max(place.log2_from_right, -std::max(0.0, sizes.log2_alpha));
  const double before_knot =
      std::min(sizes.alpha + 1, place.cell + 1) * std::max(0.0, sizes.log2_width - log2_last_stretch);
  if (plan.span == Span::bottom) {
    return steep + before_knot +
           sizes.n * sizes.q * std::min(1.0, std::exp2(1 + place.log2_from_left - sizes.log2_width));
  }
  return steep / 2 + before_knot + lost_across_cells(sizes, plan, place, fall_in_cell);
}

/// Where alpha <= 0, the homogeneous solution grows to the right, and errors with it.
double lost_where_flat(const Sizes& sizes, const Plan& plan, const Place& place) {
  const Fitted& fitted = *sizes.fitted;
  const bool rightwards = plan.span != Span::top && plan.rightward_share > 0;
  const double cells = rightwards ? place.cell : sizes.n - 1 - place.cell;
  const double log2_into_cell = rightwards ? place.log2_from_left : place.log2_from_right;
  const double panels_in_cell = sizes.panels_up_to(sizes.log2_width, plan.stiffness);
  const double before_point = sizes.panels_up_to(place.log2_from_left, plan.stiffness);
  const double panels =
      cells * panels_in_cell + (rightwards ? before_point : panels_in_cell - before_point + 1);
  const double crossed = (cells + std::exp2(log2_into_cell - sizes.log2_width)) / sizes.n;
  const double log2_t = log2_sum(std::log2(place.cell) + sizes.log2_width, place.log2_from_left);
  const double stiffness =
      std::min(2 * plan.stiffness,
               sizes.stiffness_up_to(plan.span == Span::bottom ? plan.log2_length : sizes.log2_width));

  const double per_level =
      fitted.flat_lag_at_start / panels + fitted.flat_crossing * crossed +
      fitted.flat_steepness * crossed * std::log2(1 + sizes.alpha * (1 - sizes.q)) +
      (rightwards ? fitted.flat_growth : fitted.flat_decay) * stiffness / static_cast<double>(plan.pieces) +
      (plan.span == Span::cells ? 0 : plan.log2_length - log2_into_cell);
  double lost = fitted.flat_lag * lag_bits(sizes.n, panels, plan) + sizes.n * per_level +
                fitted.flat_panel * stiffness + fitted.flat_width * sizes.log2_top;
  if (!rightwards || plan.primitive == Primitive::cdf) return lost;
  if (plan.primitive != Primitive::pdf) lost += log2e * sizes.stiffness_up_to(log2_t);
  return lost + sizes.n * sizes.right_tail.bits_per_term(crossed);
}

double lost_where_falling(const Sizes& sizes, const Plan& plan, const Place& place) {
  const bool vanishes_on_the_left = plan.primitive == Primitive::pdf || plan.primitive == Primitive::cdf;
  const double in_tail =
      std::max(vanishes_on_the_left && plan.span != Span::top ? lost_on_the_left(sizes, plan, place) : 0,
               plan.primitive != Primitive::cdf ? lost_on_the_right(sizes, plan, place) : 0);
  if (plan.span != Span::cells || plan.rightward_share < 1) return in_tail;
  // The right side is a difference, whose errors add: the more so, the more cells they cross.
  const Fitted& fitted = *sizes.fitted;
  const double crossed = std::min(fitted.difference_most,
                                  fitted.difference_least + fitted.difference_slope * place.cell / sizes.n);
  return in_tail + sizes.n * (fitted.per_level + crossed * std::log2(1 + sizes.q));
}

}  // namespace

double bits_lost(const Sizes& sizes, const Plan& plan, const Place& place) {
  const double lost = (sizes.is_flat ? lost_where_flat : lost_where_falling)(sizes, plan, place);
  // (S1): a panel is rounded by about the square of its number of coefficients.
  return lost + sizes.fitted->rounding + 2 * std::log2(static_cast<double>(plan.precision) + lost) +
         sizes.log2_n;
}

}  // namespace paretosum::detail::delay
