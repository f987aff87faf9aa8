#include "convolution/planner.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "convolution/mesh.hpp"
#include "convolution/polynomial.hpp"

namespace paretosum::detail::convolution {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr double megabyte = 1 << 20;
constexpr double largest_table_bytes = 48 * megabyte;

/// log2 log(1 + x), from log2 x.
double log2_log1p(double log2_x) {
  return log2_x < -30 ? log2_x : std::log2(std::numbers::ln2 * log2_sum(log2_x, 0));
}

/// Far beyond any reach, and still an integer.
slong whole_bits(double bits) { return bits < 1e12 ? std::lround(bits) : slong{1} << 40; }

double stiffness_for(double precision) { return std::max(20.0, precision / 6); }

/// An error bound is constant on a piece, so over `levels` steps it outruns a solution like t^levels.
double lag_bits(double levels, double pieces) {
  return levels * std::log2(1 + levels / (std::numbers::e * pieces));
}

double bytes_per_term(const Plan& plan) { return 48 + static_cast<double>(plan.precision) / 13; }

}  // namespace

Planner::Planner(const StandardLaw& law)
    : law_(law),
      n_(static_cast<double>(law.n)),
      log2_n_(std::log2(n_)),
      log2_alpha_(log2_of(law.alpha)),
      log2_width_(law.is_bounded() ? log2_of(law.cell_width) : endless),
      log2_top_(log2_sum(log2_width_, 0)),
      bits_of_q_(std::numbers::log2e * std::exp2(log2_alpha_ + log2_log1p(log2_width_))),
      bits_of_p_(bits_of_q_ < 1e-9 ? -log2_alpha_ - log2_log1p(log2_width_)
                                   : -std::log2(1 - std::exp2(-bits_of_q_))),
      q_(std::exp2(-bits_of_q_)),
      parameter_bits_(static_cast<double>(bit_length(law.alpha.get_num()) + bit_length(law.alpha.get_den()) +
                                          bit_length(law.cell_width.get_num()) +
                                          bit_length(law.cell_width.get_den()))),
      headroom_(std::clamp(16 / n_, 0.05, 2.0)),
      // Errors shrink, relative to the solution, from either end as far as 1 + t / k = L / log(1 + L).
      rightward_share_(log2_width_ < -10 ? 0.5 : std::numbers::log2e / log2_top_ - std::exp2(-log2_width_)) {}

Planner::Place Planner::place(const Position& position) const {
  const double from_left = log2_of(position.offset);
  double from_right = log2_width_;
  if (from_left > log2_width_ - 1e-3) {
    from_right = log2_of(Rational(law_.cell_width - position.offset));
  } else if (law_.is_bounded()) {
    from_right += std::log2(1 - std::exp2(from_left - log2_width_));
  }
  return {static_cast<double>(position.cell), from_left, from_right};
}

Plan Planner::local(Primitive primitive, const Position& position, slong bits) const {
  const Place at = place(position);
  Plan plan{.primitive = primitive, .first_cell = position.cell, .last_cell = position.cell};
  if (primitive != Primitive::cdf && position.cell == law_.n - 1 && at.log2_from_right < log2_width_ - 1) {
    plan.span = Span::top;
    plan.log2_length = std::min(at.log2_from_right + headroom_, log2_width_ - 0.5);
  } else if (position.cell == 0) {
    plan.span = Span::bottom;
    plan.log2_length = std::min(at.log2_from_left + headroom_, log2_width_ + 0.01);
  } else if (primitive != Primitive::cdf) {
    plan.rightward_share = rightward_share_;
  }
  plan.pieces = static_cast<std::size_t>(std::clamp(n_ / 24, 1.0, 16.0));
  plan.stiffness = stiffness_for(static_cast<double>(bits));

  const bool vanishes_on_the_left = primitive == Primitive::pdf || primitive == Primitive::cdf;
  const double lost = std::max(vanishes_on_the_left ? bits_lost_on_the_left(plan, at) : 0,
                               primitive != Primitive::cdf ? bits_lost_on_the_right(plan, at) : 0);
  const double rounding = 12 + 2 * std::log2(static_cast<double>(bits) + lost) + log2_n_;
  // The right side is a difference, whose errors add.
  const double cancelled = at.cell == 0 ? 0 : n_ * std::log2(1 + q_) * 1.3 / (1 + log2_top_ / 16);
  plan.precision = bits;
  return raised(plan, whole_bits(rounding + cancelled + lost));
}

/// Where the value is small because too many terms must be small.
double Planner::bits_lost_on_the_left(const Plan& plan, const Place& place) const {
  const auto pieces = static_cast<double>(plan.pieces);
  const double log2_t = log2_sum(std::log2(place.cell) + std::min(log2_width_, 1e18), place.log2_from_left);
  // Such a term is in the lower half of its law.
  const double log2_typical =
      std::min({log2_width_ - 1, log2_top_ / 2, std::exp2(-log2_alpha_) - log2_alpha_});
  const double depth = n_ * std::max(0.0, log2_n_ + log2_typical - log2_t + 1);
  const double at_fixed_scale = depth + n_ * bits_of_p_;

  const double panels_so_far = panels_up_to(place.log2_from_left, plan.stiffness);
  if (plan.span == Span::bottom) {
    return std::min(at_fixed_scale, lag_bits(n_, pieces * panels_so_far)) + n_ * (headroom_ + 0.2);
  }
  const double panels_per_cell = panels_up_to(log2_width_, plan.stiffness);
  // Where most terms are censored, the mixture's first component rules, from the start of its own support.
  const bool mostly_censored = law_.model == Model::censored && q_ * n_ > place.cell;
  const double levels = mostly_censored ? n_ - place.cell : n_;
  const double panels = panels_so_far + (mostly_censored ? 0 : place.cell * panels_per_cell);
  double lost = std::min(at_fixed_scale, lag_bits(levels, pieces * panels) + levels / panels);
  if (law_.model == Model::censored) {
    const double octaves_to_knot = std::max(0.0, std::min(log2_width_, log2_n_) - place.log2_from_left);
    const double next_component = bits_of_p_ + (plan.primitive == Primitive::pdf ? log2_top_ : 0);
    lost += std::min(next_component, levels * octaves_to_knot);
  }
  return lost;
}

/// Where the value is small because some terms must be large.
double Planner::bits_lost_on_the_right(const Plan& plan, const Place& place) const {
  const auto pieces = static_cast<double>(plan.pieces);
  const double n_alpha = std::exp2(log2_n_ + log2_alpha_);
  const double fall_in_cell = std::numbers::log2e * std::exp2(log2_alpha_ + log2_log1p(place.log2_from_left));
  const double fall = fall_in_cell + (place.cell > 0 ? place.cell * bits_of_q_ : 0);
  const double stiff = std::min({3 * plan.stiffness, 1.5 * n_alpha, 2 * fall});
  const double density =
      plan.primitive == Primitive::pdf ? std::min(n_ / pieces, log2_sum(place.log2_from_left, 0)) : 0;
  if (!law_.is_bounded()) return stiff + density;

  const double panels_from_top = (n_ - place.cell) * (1 + stiffness_up_to(log2_width_) / plan.stiffness / n_);
  const double levels =
      law_.model == Model::censored ? std::min(n_, 2 * (n_ - place.cell) + std::sqrt(n_alpha)) : n_;
  const double lag = lag_bits(levels, pieces * panels_from_top);
  if (plan.span == Span::top) return stiff + lag + levels * (headroom_ + 0.2);

  const double octaves_to_knot = std::max(0.0, log2_width_ - std::max(place.log2_from_right, 0.0));
  const double before_knot = std::min(std::exp2(log2_alpha_) + 1, place.cell + 1) * octaves_to_knot;
  if (plan.span == Span::bottom) return stiff + density + before_knot + n_ * q_;
  const double between_knots = std::min(1.2 * bits_of_q_ + std::min(log2_top_, 20.0), 2 * n_alpha);
  return std::min(fall + n_ * bits_of_p_, stiff + between_knots + lag + n_ / 2) + density + before_knot;
}

std::optional<Plan> Planner::widened(Plan plan) const {
  if (plan.span == Span::top) return std::nullopt;
  if (plan.span == Span::bottom &&
      plan.log2_length < std::min({0.0, -log2_alpha_, log2_width_ - 1}) + headroom_ &&
      plan.log2_length < log2_width_) {
    return std::nullopt;
  }
  if (plan.span == Span::bottom && 2 * std::max(plan.log2_length, 0.0) + 4 < log2_width_) {
    plan.log2_length += std::max(plan.log2_length, 0.0) + 4;
  } else {
    plan.span = Span::cells;
    plan.first_cell = 0;
    plan.last_cell = law_.n - 1;
    if (plan.primitive != Primitive::cdf) plan.rightward_share = rightward_share_;
  }
  constexpr slong bits_for_other_points = 16;
  plan = raised(plan, bits_for_other_points);
  return plan.keeps_all_panels ? std::optional(plan) : std::nullopt;
}

Plan Planner::raised(Plan plan, slong extra_bits) const {
  plan.precision += extra_bits;
  limit_table_size(plan);
  return plan;
}

void Planner::limit_table_size(Plan& plan) const {
  const auto cells = static_cast<double>(plan.last_cell - plan.first_cell + 1);
  plan.keeps_all_panels =
      cells * panel_count(plan) * term_count(plan) * bytes_per_term(plan) < largest_table_bytes;
}

/// By how many factors of e the homogeneous solution falls from 0.
double Planner::stiffness_up_to(double log2_length) const {
  return std::exp2(log2_n_ + log2_alpha_ + log2_log1p(log2_length - log2_n_));
}

double Planner::panels_up_to(double log2_length, double stiffness) const {
  constexpr double octaves_per_panel = 1.17;
  const double for_distance = log2_sum(log2_length, 0) / octaves_per_panel;
  const double for_stiffness = stiffness_up_to(log2_length) / (1.8 * stiffness);
  return std::ceil(std::max({0.5, for_distance, for_stiffness + std::min(for_distance, log2_n_ / 2)}));
}

double Planner::panel_count(const Plan& plan) const {
  if (plan.span != Span::top) {
    return panels_up_to(plan.span == Span::cells ? log2_width_ : plan.log2_length, plan.stiffness);
  }
  const double log2_share = plan.log2_length - log2_sum(log2_width_, log2_n_);
  return 1 + std::floor(std::exp2(log2_n_ + log2_alpha_ + log2_share) / plan.stiffness);
}

double Planner::cell_count(const Plan& plan) const {
  if (plan.span != Span::cells) return n_;
  if (plan.first_cell != plan.last_cell) return n_ * (n_ + 1) / 2;
  // A band of cells at one end of the upper levels, and every cell of the lower ones.
  const auto cell = static_cast<double>(plan.first_cell);
  const bool rightwards = cell < plan.rightward_share * n_;
  const double band = rightwards ? cell + 1 : n_ - cell;
  const double full_levels =
      std::min(n_, band / (rightwards ? plan.rightward_share : 1 - plan.rightward_share));
  return full_levels * (full_levels + 1) / 2 + (n_ - full_levels) * band;
}

double Planner::term_count(const Plan& plan) const {
  const auto precision = static_cast<double>(plan.precision);
  const double log2_length = plan.span == Span::cells ? log2_width_ : plan.log2_length;
  const double log2_distance = plan.span == Span::top ? log2_top_ : 0;
  const double bits_per_term = std::max(1.32, 1 + log2_distance - log2_length);
  const double stiff = std::min(plan.stiffness, stiffness_up_to(log2_length) / (2 * panel_count(plan)));
  return precision / bits_per_term + 2 * stiff + std::min(n_, precision) / 4 + 2;
}

Effort Planner::effort(const Plan& plan) const {
  // Sizes of q^j must fit a machine word.
  if (plan.span != Span::bottom && !(n_ * bits_of_q_ < 1e15)) return {endless, endless};
  const double words = static_cast<double>(plan.precision) / 64;
  const double log2_length = plan.span == Span::cells ? log2_width_ : plan.log2_length;
  const double mesh_words = (parameter_bits_ + std::abs(log2_length)) / 64;
  const double factor_words = std::min(words, std::max(1.0, mesh_words));
  const double per_term =
      0.22e-6 + 0.01e-6 * words * std::pow(factor_words, 0.7) * (mesh_words > 1 ? 1.3 : 1);
  const double per_step = 4e-6 + 0.8e-6 * static_cast<double>(plan.pieces) + 0.01e-6 * words * mesh_words +
                          0.05e-6 * mesh_words + 0.1e-6 * words * words;
  const double panels = panel_count(plan);
  const double terms = term_count(plan);
  const double seconds = 20e-6 + cell_count(plan) * panels * (per_step + terms * per_term);

  const double widest_level = plan.span == Span::cells ? std::min(n_, 2 * cell_count(plan) / n_) : 1;
  const double held_panels = plan.span == Span::bottom ? 1 : widest_level * panels;
  const double kept_panels = static_cast<double>(plan.last_cell - plan.first_cell + 1) *
                             (plan.keeps_all_panels ? panels : std::min(panels, 3.0));
  const double bytes = (held_panels + kept_panels + 1) * terms * bytes_per_term(plan) +
                       panels * (400 + 32 * mesh_words) + n_ * (100 + 8 * words);
  return {seconds, bytes};
}

double Planner::seconds_per_point(slong bits) const {
  const double words = static_cast<double>(bits) / 64 + 1;
  const double terms = static_cast<double>(bits + 30) / std::max(1.32, 1 - log2_width_) + 2;
  return 2e-6 + terms * (0.04e-6 + 0.001e-6 * std::pow(words, 1.75));
}

Effort Planner::reach(slong bits) const {
  constexpr double promised_terms = 300;
  const double seconds_at_30_digits = n_ <= promised_terms ? 60 : 4;
  const double scale = std::max(1.0, std::sqrt(static_cast<double>(bits) / 128));
  return {seconds_at_30_digits * scale, 450 * megabyte * std::min(scale, 4.0)};
}

}  // namespace paretosum::detail::convolution
