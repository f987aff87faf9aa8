#include "convolution/delay/table/layout.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "convolution/delay/plan/logarithms.hpp"

namespace paretosum::detail::delay {
namespace {

/// The first cell of level k that is solved from the top.
std::uint64_t turning_cell(const Plan& plan, std::uint64_t k) {
  if (plan.span == Span::top) return 0;
  if (plan.span != Span::cells || plan.rightward_share >= 1) return k;
  const auto share = static_cast<std::uint64_t>(std::ceil(plan.rightward_share * static_cast<double>(k)));
  return std::min(k - 1, std::max<std::uint64_t>(1, share));
}

/// Cell j of level k + 1 needs cells j - 1 and j of level k, and each cell all those on the way from its end.
std::vector<Level> needed_cells(const Plan& plan, std::uint64_t n) {
  std::vector<Level> levels(n + 1, Level{0, 0});
  const std::uint64_t last_turn = turning_cell(plan, n);
  levels[n] = {plan.first_cell < last_turn ? std::min(plan.last_cell + 1, last_turn) : 0,
               plan.last_cell >= last_turn ? std::max(plan.first_cell, last_turn) : n};
  for (std::uint64_t k = n - 1; k >= 1; --k) {
    const std::uint64_t turn = turning_cell(plan, k);
    const std::uint64_t end = std::min(levels[k + 1].rightward_end, k);
    const std::uint64_t begin = std::max<std::uint64_t>(levels[k + 1].leftward_begin, 1) - 1;
    levels[k] = {begin < turn ? turn : std::min(end, turn), end > turn ? turn : std::max(begin, turn)};
  }
  return levels;
}

/// log2 of an offset from which each level k has time to forget a crude start: docs/proofs/convolution.md,
/// "Far tails". Minus infinity is a start at 0.
std::vector<double> latest_starts(const StandardLaw& law, const Plan& plan) {
  std::vector<double> starts(law.count.n() + 1, -std::numeric_limits<double>::infinity());
  if (plan.span != Span::tail) return starts;
  const double alpha = law.term.alpha.get_d();
  const double solution_rate = plan.primitive == Primitive::stoploss ? std::max(alpha, 1.0) : alpha;
  double latest = plan.log2_settled;
  double log2_binomial = 0;
  for (std::uint64_t k = law.count.n(); k >= 2; --k) {
    const auto terms = static_cast<double>(k);
    const double log2_terms = std::log2(terms);
    const double excess = static_cast<double>(plan.precision) + log2_binomial + (alpha + 2) * log2_terms;
    const double rate = terms * alpha - solution_rate;
    const double log2_distance = log2_sum(plan.log2_settled, log2_terms) - excess / rate;
    if (rate <= 0 || log2_distance <= log2_terms) return starts;
    starts[k] = latest = std::min(latest, log2_difference(log2_distance, log2_terms));
    log2_binomial += std::log2(terms / static_cast<double>(law.count.n() - k + 1));
  }
  starts[1] = latest;  // exact wherever it starts
  return starts;
}

/// The width of a panel on which `depth` levels are solved.
double log2_panel_width(const StandardLaw& law, const Plan& plan, double log2_edge, std::uint64_t depth) {
  const double log2_depth = std::log2(static_cast<double>(depth));
  const double for_singularity = std::log2(widest_panel) + log2_sum(log2_edge, 0);
  const double for_stiffness = std::log2(2 * plan.stiffness) + log2_sum(log2_edge, log2_depth) - log2_depth -
                               rough_log2(law.term.alpha);
  return std::min(for_singularity, for_stiffness);
}

/// Short ends keep the recurrence's integers short, but must be finer than the panels.
Rational short_end(const StandardLaw& law, double log2_value) {
  const double log2_n_alpha =
      std::log2(static_cast<double>(law.count.n())) + std::max(0.0, rough_log2(law.term.alpha));
  return short_number_above(log2_value, static_cast<int>(std::min(log2_n_alpha, 40.0)) + 1);
}

std::pair<Rational, Rational> mesh_ends(const StandardLaw& law, const Plan& plan, double log2_start) {
  if (plan.span == Span::cells) return {0, law.term.cell_width};
  Rational length = short_end(law, plan.log2_length);
  if (law.term.is_bounded()) length = std::min(length, law.term.cell_width);
  if (plan.span == Span::top) return {law.term.cell_width - length, law.term.cell_width};
  return {std::isinf(log2_start) ? Rational(0) : short_end(law, log2_start), length};
}

}  // namespace

Layout::Layout(const StandardLaw& law, const Plan& plan, const Position& position, const Stop& stop)
    : levels(needed_cells(plan, law.count.n())) {
  const std::vector<double> starts = latest_starts(law, plan);
  const auto [from, to] = mesh_ends(law, plan, starts[1]);
  // Whatever the plan says, the mesh has a panel that holds the point.
  const Rational end = std::max(to, position.offset);
  mesh = Mesh(from < end ? std::min(from, position.offset) : Rational(position.offset / 2));
  for (std::uint64_t depth = 1; mesh.end() < end; depths.push_back(depth)) {
    stop.check();
    const double log2_edge = rough_log2(mesh.end());
    double log2_width = log2_panel_width(law, plan, log2_edge, depth);
    while (depth < law.count.n() && starts[depth + 1] <= log2_sum(log2_edge, log2_width)) {
      log2_width = log2_panel_width(law, plan, log2_edge, ++depth);
    }
    mesh.extend(log2_width, end);
  }

  const std::size_t index = mesh.find(position.offset);
  std::fill(depths.begin() + static_cast<std::ptrdiff_t>(index), depths.end(), law.count.n());
  first_kept =
      static_cast<std::size_t>(std::find(depths.begin(), depths.end(), law.count.n()) - depths.begin());
  last_kept = mesh.size();
  if (!plan.keeps_all_panels) {
    first_kept = std::max(first_kept, std::max<std::size_t>(index, 1) - 1);
    last_kept = std::min(last_kept, index + 2);
  }
}

}  // namespace paretosum::detail::delay
