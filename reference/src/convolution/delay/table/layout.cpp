#include "convolution/delay/table/layout.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "convolution/delay/plan/logarithms.hpp"
#include "convolution/delay/plan/position.hpp"

namespace paretosum::detail::delay {
namespace {

/// The first cell of level k that is solved from the top.
unsigned long turning_cell(const Plan& plan, unsigned long k) {
  if (plan.span == Span::top || (plan.span == Span::cells && plan.rightward_share <= 0)) return 0;
  if (plan.span != Span::cells || plan.rightward_share >= 1) return k;
  const auto share = static_cast<unsigned long>(std::ceil(plan.rightward_share * static_cast<double>(k)));
  return std::min(k - 1, std::max(1UL, share));
}

/// The cells of a group, counted from its start, that overlap those of the plan.
Indices held_cells(const StandardLaw& law, const Plan& plan, const Group& group) {
  const unsigned long most = group.counts.end - 1;
  if (!law.term.is_bounded()) return {0, std::min(most, 1UL)};
  const Rational& width = law.term.cell_width;
  const auto in_cells = [&](unsigned long cell) {
    const Rational distance = ((width + law.offset) * cell - law.offset * most) / width;
    return std::clamp(distance, Rational(0), Rational(most));
  };
  return {floor_of(in_cells(plan.first_cell)).get_ui(),
          Integer(-floor_of(-in_cells(plan.last_cell + 1))).get_ui()};
}

std::vector<Group> grouped_counts(const StandardLaw& law, const Plan& plan) {
  std::vector<Group> groups;
  if (law.count.is_fixed()) {
    groups.push_back(
        {law.term.cell_width * whole(law.count.n() - plan.levels), {plan.levels, plan.levels + 1}});
  } else if (law.offset == 0) {
    groups.push_back({0, {0, plan.levels + 1}});
  } else {
    for (unsigned long m = 0; m <= plan.levels; ++m) groups.push_back({law.offset * m, {m, m + 1}});
  }
  for (Group& group : groups) group.cells = held_cells(law, plan, group);
  return groups;
}

/// The cells of each level that the table is made of. Those of a censored sum's lower levels, which (M1) also
/// reads, are what these depend on.
std::vector<Indices> wanted_cells(const std::vector<Group>& groups, unsigned long levels) {
  std::vector<Indices> wanted(levels + 1);
  for (const Group& group : groups) {
    for (unsigned long m = group.counts.begin; m < group.counts.end; ++m) {
      wanted[m] = {group.cells.begin, std::min(group.cells.end, m)};
    }
  }
  return wanted;
}

/// Cell j of level k + 1 needs cells j - 1 and j of level k, and each cell all those on the way from its end.
std::vector<Level> needed_cells(const Plan& plan, const std::vector<Indices>& wanted) {
  std::vector<Level> levels(plan.levels + 1, Level{0, 0});
  Level next{0, plan.levels + 1};
  for (unsigned long k = plan.levels; k >= 1; --k) {
    const unsigned long turn = turning_cell(plan, k);
    unsigned long end = std::min(next.rightward_end, k);
    unsigned long begin = std::max(next.leftward_begin, 1UL) - 1;
    if (!wanted[k].empty() && wanted[k].begin < turn) end = std::max(end, wanted[k].end);
    if (!wanted[k].empty() && wanted[k].end > turn) begin = std::min(begin, wanted[k].begin);
    next = levels[k] = {begin < turn ? turn : std::min(end, turn), end > turn ? turn : std::max(begin, turn)};
  }
  return levels;
}

/// log2 of an offset from which each level k has time to forget a crude start: docs/proofs/convolution.md,
/// "Far tails". Minus infinity is a start at 0.
std::vector<double> latest_starts(const StandardLaw& law, const Plan& plan) {
  std::vector<double> starts(plan.levels + 1, -std::numeric_limits<double>::infinity());
  if (plan.span != Span::tail || law.term.alpha <= 0) return starts;
  const double alpha = law.term.alpha.get_d();
  const double solution_rate = plan.primitive == Primitive::stoploss ? std::max(alpha, 1.0) : alpha;
  double latest = plan.log2_settled;
  double log2_binomial = 0;
  for (unsigned long k = plan.levels; k >= 2; --k) {
    const auto terms = static_cast<double>(k);
    const double log2_terms = std::log2(terms);
    const double excess = static_cast<double>(plan.precision) + log2_binomial + (alpha + 2) * log2_terms;
    const double rate = terms * alpha - solution_rate;
    const double log2_distance = log2_sum(plan.log2_settled, log2_terms) - excess / rate;
    if (rate <= 0 || log2_distance <= log2_terms) return starts;
    starts[k] = latest = std::min(latest, log2_difference(log2_distance, log2_terms));
    log2_binomial += std::log2(terms / static_cast<double>(plan.levels - k + 1));
  }
  starts[1] = latest;  // exact wherever it starts
  return starts;
}

/// The width of a panel on which `depth` levels are solved.
double log2_panel_width(const StandardLaw& law, const Plan& plan, double log2_edge, unsigned long depth) {
  const double log2_depth = std::log2(static_cast<double>(depth));
  const double for_singularity = std::log2(widest_panel) + log2_sum(log2_edge, 0);
  const double for_stiffness = std::log2(2 * plan.stiffness) + log2_sum(log2_edge, log2_depth) - log2_depth -
                               rough_log2(law.term.alpha);
  return std::min(for_singularity, for_stiffness);
}

/// Short ends keep the recurrence's integers short, but must be finer than the panels.
Rational short_end(const StandardLaw& law, const Plan& plan, double log2_value) {
  const double log2_n_alpha =
      std::log2(static_cast<double>(plan.levels)) + std::max(0.0, rough_log2(law.term.alpha));
  return short_number_above(log2_value, static_cast<int>(std::min(log2_n_alpha, 40.0)) + 1);
}

std::pair<Rational, Rational> mesh_ends(const StandardLaw& law, const Plan& plan, double log2_start) {
  if (plan.span == Span::cells) return {0, law.term.cell_width};
  Rational length = short_end(law, plan, plan.log2_length);
  if (law.term.is_bounded()) length = std::min(length, law.term.cell_width);
  if (plan.span == Span::top) return {law.term.cell_width - length, law.term.cell_width};
  return {std::isinf(log2_start) ? Rational(0) : short_end(law, plan, log2_start), length};
}

/// Where t lies in its cell of the group, if the table is to hold it there.
std::optional<Rational> offset_in(const Term& term, const Group& group, const Rational& t) {
  const Rational excess = t - group.start;
  if (group.cells.empty() || excess < 0) return std::nullopt;
  if (term.is_bounded() && excess >= term.cell_width * group.cells.end) return std::nullopt;
  return Position(term.cell_width, excess).offset;
}

}  // namespace

Layout::Layout(const StandardLaw& law, const Plan& plan, const Rational& t, const Stop& stop)
    : groups(grouped_counts(law, plan)), levels(needed_cells(plan, wanted_cells(groups, plan.levels))) {
  const std::vector<double> starts = latest_starts(law, plan);
  auto [from, end] = mesh_ends(law, plan, starts[1]);
  // Whatever the plan says, the mesh has a panel that holds the point, for each group.
  std::vector<std::optional<Rational>> offsets;
  Rational lowest = end;
  for (const Group& group : groups) {
    const std::optional<Rational>& offset = offsets.emplace_back(offset_in(law.term, group, t));
    lowest = std::min(lowest, offset.value_or(lowest));
    end = std::max(end, offset.value_or(end));
  }
  mesh = Mesh(from < end ? std::min(from, lowest) : Rational(lowest / 2));
  for (unsigned long depth = 1; mesh.end() < end; depths.push_back(depth)) {
    stop.check();
    const double log2_edge = rough_log2(mesh.end());
    double log2_width = log2_panel_width(law, plan, log2_edge, depth);
    while (depth < plan.levels && starts[depth + 1] <= log2_sum(log2_edge, log2_width)) {
      log2_width = log2_panel_width(law, plan, log2_edge, ++depth);
    }
    mesh.extend(log2_width, end);
  }

  std::fill(depths.begin() + static_cast<std::ptrdiff_t>(mesh.find(lowest)), depths.end(), plan.levels);
  const auto first_full =
      static_cast<unsigned long>(std::find(depths.begin(), depths.end(), plan.levels) - depths.begin());
  for (std::size_t i = 0; i < groups.size(); ++i) {
    Indices& panels = groups[i].panels = {first_full, static_cast<unsigned long>(mesh.size())};
    if (plan.keeps_all_panels) continue;
    const auto index = static_cast<unsigned long>(mesh.find(offsets[i].value_or(lowest)));
    panels = {std::max(first_full, std::max(index, 1UL) - 1), std::min(panels.end, index + 2)};
  }
}

}  // namespace paretosum::detail::delay
