#include "convolution/delay/plan/effort.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace paretosum::detail::delay {
namespace {

constexpr double promised_terms = 300;

/// The counts that time and memory follow from. A step is one panel of one cell of one level.
struct Counts {
  double steps, panels, table_panels;
  /// Polynomials held at once, besides the table's.
  double held;
  double terms;
};

double mean_precision(const Plan& plan) {
  const double spared = std::accumulate(plan.bits_spared.begin(), plan.bits_spared.end(), 0.0);
  return static_cast<double>(plan.precision) - spared / static_cast<double>(plan.bits_spared.size());
}

double log2_extent(const Sizes& sizes, const Plan& plan) {
  return plan.span == Span::cells ? sizes.log2_width : plan.log2_length;
}

/// A band of cells at one end of the upper levels, and every cell of the lower ones.
double cell_count(const Sizes& sizes, const Plan& plan) {
  const double n = sizes.n;
  const double first = sizes.is_shifted ? 0 : std::min(static_cast<double>(plan.first_cell), n - 1);
  const double last = std::min(static_cast<double>(plan.last_cell), n - 1);
  const bool rightwards = first < plan.rightward_share * n;
  const double band = rightwards ? last + 1 : n - first;
  const double full_levels =
      std::min(n, band / (rightwards ? plan.rightward_share : 1 - plan.rightward_share));
  return full_levels * (full_levels + 1) / 2 + (n - full_levels) * band;
}

/// Level k starts about excess / (k alpha) octaves before the stretch on which all levels are solved.
Counts count_tail(const Sizes& sizes, const Plan& plan) {
  const double octaves = sizes.octaves_per_far_panel(sizes.n, plan.stiffness);
  const double excess =
      sizes.n > 1 ? static_cast<double>(plan.precision) + sizes.n / 2 + sizes.alpha * sizes.log2_n : 0;
  const double full_panels =
      (plan.log2_length - plan.log2_settled + excess / (sizes.n * sizes.alpha)) / octaves + 1;
  const double wide_panels = std::min(excess / sizes.alpha, plan.log2_length);
  const double stiff_panels = excess / (3 * plan.stiffness);
  const double wide_steps =
      excess / sizes.alpha * std::log1p(sizes.n * wide_panels * sizes.alpha / (excess + 1));
  return {.steps = sizes.n * (full_panels + stiff_panels) + wide_steps,
          .panels = full_panels + wide_panels + stiff_panels * sizes.log2_n,
          .table_panels = full_panels,
          .held = 2,
          .terms = 0.6 * mean_precision(plan) + 2 * std::min(plan.stiffness, sizes.n * sizes.alpha)};
}

Counts count(const Sizes& sizes, const Plan& plan) {
  if (plan.span == Span::tail) return count_tail(sizes, plan);
  // Beyond every count that is kept, a table holds only their masses.
  const double share_solved = plan.first_cell < plan.levels ? 1 : 0;
  const double log2_length = log2_extent(sizes, plan);
  const bool top = plan.span == Span::top;
  const double stiffness = sizes.stiffness_up_to(
      top ? log2_length + sizes.log2_n - log2_sum(sizes.log2_width, sizes.log2_n) : log2_length);
  const double panels =
      top ? 1 + std::floor(stiffness / plan.stiffness) : sizes.panels_up_to(log2_length, plan.stiffness);
  const double cells = plan.span == Span::cells ? cell_count(sizes, plan) : sizes.n;

  // Terms fall as the ratio of a panel's half-width to its distance from -1, unless stiffness holds them up.
  const double precision = mean_precision(plan);
  double bits_per_term = std::max(1.32, 1 + (top ? sizes.log2_top : 0) - log2_length);
  if (plan.span == Span::cells)
    bits_per_term = std::max(bits_per_term, 0.5 * std::log2(3 * panels / (1 + sizes.log2_top)));
  const double stiff_terms =
      std::min(2 * plan.stiffness, stiffness / panels) * (plan.span == Span::cells ? 0.5 : 1);
  const double held = plan.span == Span::cells ? std::min(sizes.n, 2 * cells / sizes.n) * panels
                      : top                    ? 2 * panels
                                               : 1;
  return {.steps = sizes.n + share_solved * (cells * panels - sizes.n),
          .panels = panels,
          .table_panels = share_solved * static_cast<double>(plan.last_cell - plan.first_cell + 1) * panels,
          .held = share_solved * held + 1,
          .terms = precision / bits_per_term + stiff_terms + std::min(sizes.n, precision) / 8 + 2};
}

double bytes_per_polynomial(const Plan& plan, const Counts& counts) {
  return counts.terms * (48 + static_cast<double>(plan.precision) / 13);
}

/// Where terms start above 0, each count has polynomials of its own, on the cells that the table's overlap.
double copies_of_table(const Sizes& sizes, const Plan& plan) {
  if (!sizes.is_shifted) return 1;
  return sizes.n * (plan.span == Span::cells && plan.first_cell == plan.last_cell ? 2 : 1);
}

/// How many polynomials of the levels are added to each panel of a random count's table.
double summands(const Sizes& sizes, const Plan& plan) {
  if (!sizes.is_mixed) return 0;
  const double cell = static_cast<double>(plan.first_cell + plan.last_cell) / 2;
  const double censored_terms = sizes.model == Model::censored ? std::min(cell, sizes.n) + 1 : 1;
  return censored_terms * (sizes.is_shifted ? copies_of_table(sizes, plan) : sizes.n);
}

}  // namespace

Effort effort_of(const Sizes& sizes, const Plan& plan) {
  // The exponent of each level's values must fit a machine word.
  constexpr double endless = std::numeric_limits<double>::infinity();
  const bool meets_q = plan.span == Span::cells || plan.span == Span::top || sizes.is_flat;
  if (meets_q && sizes.n * sizes.bits_of_q > 1e15) return {endless, endless};

  const Counts counts = count(sizes, plan);
  const double words = mean_precision(plan) / 64;
  const double mesh_words = (sizes.parameter_bits + std::abs(log2_extent(sizes, plan))) / 64;
  const double factor_words = std::clamp(mesh_words, 1.0, std::max(1.0, words));
  const Fitted& fitted = *sizes.fitted;
  const double per_term = fitted.term + fitted.term_word * words * std::pow(factor_words, 0.7);
  const double per_step = fitted.step + fitted.piece * static_cast<double>(plan.pieces) +
                          (fitted.mesh_word + fitted.mesh_word_word * words) * mesh_words +
                          fitted.step_word_word * words * words;
  const double kept = plan.keeps_all_panels ? counts.table_panels : std::min(3.0, counts.table_panels);
  const double mixing = kept * summands(sizes, plan) * counts.terms * (fitted.mix + fitted.mix_word * words);
  const bool sums_components = sizes.is_mixed && sizes.model == Model::censored &&
                               (plan.primitive == Primitive::sf || plan.primitive == Primitive::stoploss);
  const double components = sums_components ? sizes.n * sizes.n * (fitted.component_word * words) : 0;
  const double seconds =
      1e-6 * (fitted.start + counts.steps * (per_step + counts.terms * per_term) + mixing + components);

  const double bytes =
      (counts.held + kept * copies_of_table(sizes, plan)) * bytes_per_polynomial(plan, counts) +
      counts.panels * (400 + 32 * mesh_words) + sizes.n * (100 + 8 * words);
  return {seconds, bytes};
}

double bytes_of_whole_table(const Sizes& sizes, const Plan& plan) {
  const Counts counts = count(sizes, plan);
  return copies_of_table(sizes, plan) * counts.table_panels * bytes_per_polynomial(plan, counts);
}

double seconds_per_point(const Sizes& sizes, slong bits) {
  const double words = static_cast<double>(bits) / 64 + 1;
  const double terms = static_cast<double>(bits + 30) / std::max(1.32, 1 - sizes.log2_width) + 2;
  const Fitted& fitted = *sizes.fitted;
  const double per_part = fitted.read + terms * fitted.read_term * words * std::sqrt(words);
  return 1e-6 * per_part * (sizes.is_shifted ? 2 * sizes.n : sizes.is_mixed ? 2 : 1);
}

Effort reach_of(const Sizes& sizes, const Plan& plan) {
  const double seconds_at_30_digits = sizes.is_cut_at(plan.levels) || sizes.n <= promised_terms ? 60 : 3;
  const double scale = std::max(1.0, std::sqrt(static_cast<double>(plan.bits) / 128));
  return {seconds_at_30_digits * scale, (450 << 20) * std::min(scale, 6.0)};
}

double routine_seconds_of(const Sizes& sizes, const Plan& plan) {
  // The promised reach is routine at ordinary parameters, where the time grows like n^3.
  const double share_of_promise = sizes.is_cut_at(plan.levels) ? 0 : std::min(1.0, sizes.n / promised_terms);
  const double at_30_digits = 4 + 14 * share_of_promise * share_of_promise * share_of_promise;
  const double scale = std::max(1.0, static_cast<double>(plan.bits) / 160);
  return at_30_digits * scale * scale;
}

}  // namespace paretosum::detail::delay
