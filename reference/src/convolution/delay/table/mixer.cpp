#include "convolution/delay/table/mixer.hpp"

#include <algorithm>

#include "convolution/delay/count/rounded_term.hpp"

namespace paretosum::detail::delay {

Mixer::Mixer(const StandardLaw& law, const Plan& plan, const Boundary& boundary, const Layout& layout,
             const Stop& stop)
    : law_(law),
      plan_(plan),
      boundary_(boundary),
      layout_(layout),
      stop_(stop),
      precision_(boundary.p().precision()),
      left_out_(law.count.is_fixed() ? law.count.n() - plan.levels : 0) {
  const Real zero = Real::zero(precision_);
  if (law.count.is_fixed()) {
    masses_.assign(plan.levels, zero);
    masses_.push_back(pow(boundary.q(), left_out_));
  } else {
    masses_ = count_masses(law.count, plan.levels, precision_);
  }
  weights_ = masses_;
  if (law.term.model == Model::truncated) {
    for (unsigned long m = layout.groups[0].counts.begin; m <= plan.levels; ++m)
      weights_[m] /= pow(boundary.p(), m);
  }
  if (law.term.model == Model::censored &&
      (plan.primitive == Primitive::sf || plan.primitive == Primitive::stoploss)) {
    for (unsigned long k = 0; k < plan.levels; ++k) below_.push_back(boundary.below(k));
  }
  for (const Group& group : layout.groups) {
    std::vector<Piecewise::Cell>& cells = sums_.emplace_back();
    for (unsigned long cell = group.cells.begin; cell < group.cells.end; ++cell) {
      cells.push_back({pow(boundary.q(), cell),
                       {zero, zero},
                       std::vector<PanelFunction>(group.panels.end - group.panels.begin)});
      if (law.term.model == Model::censored) most_censored_ = std::max(most_censored_, cell);
    }
  }
}

/// Of level k within `count` terms, but for the power of q.
Real Mixer::weight(unsigned long count, unsigned long k) const {
  if (left_out_ == 0 && count == k) return weights_[count];
  Integer ways;
  mpz_bin_uiui(ways.get_mpz_t(), count + left_out_, k);
  return weights_[count] * scaled_integer(ways, 0, 2);
}

// (M1): with j terms at the bound, the level is moved j cells to the right.
void Mixer::add_level(unsigned long k, const Cells& level, std::size_t first_panel) {
  if (level.empty()) return;
  const std::size_t end_panel = first_panel + level.begin()->second.size();

  const unsigned long first_count = std::max(k, layout_.groups[0].counts.begin);
  for (unsigned long count = first_count; count <= std::min(k + most_censored_, plan_.levels); ++count) {
    const std::size_t index = layout_.groups.size() > 1 ? count : 0;
    const Group& group = layout_.groups[index];
    const unsigned long j = count - k;
    const Indices cells{std::max(group.cells.begin, j), std::min(group.cells.end, count)};
    const std::size_t first = std::max<std::size_t>(first_panel, group.panels.begin);
    const std::size_t end = std::min<std::size_t>(end_panel, group.panels.end);
    if (cells.empty() || end <= first) continue;
    const Real factor = weight(count, k);
    for (unsigned long cell = cells.begin; cell < cells.end; ++cell) {
      std::vector<PanelFunction>& sum = sums_[index][cell - group.cells.begin].panels;
      for (std::size_t i = first; i < end; ++i) {
        stop_.check();
        sum[i - group.panels.begin].add_multiple(factor, level.at(cell - j)[i - first_panel]);
      }
    }
  }
}

/// (M3): a count whose whole support lies left of a cell adds its mass to the cdf.
void Mixer::add_counts_passed(const Group& group, std::vector<Piecewise::Cell>& cells) const {
  Real passed = Real::zero(precision_);
  unsigned long count = group.counts.begin;
  for (unsigned long cell = group.cells.begin; cell < group.cells.end; ++cell) {
    for (; count <= cell; ++count) passed += masses_[count];
    cells[cell - group.cells.begin].rest.value += passed;
  }
}

/// (M2): the components with j terms at the bound lie wholly to the right of the cells below j.
void Mixer::add_components_beyond(const Group& group, std::vector<Piecewise::Cell>& cells) const {
  const Real zero = Real::zero(precision_);
  // By j, without the factor q^j.
  std::vector<Line> components(group.counts.end, {zero, zero});
  for (unsigned long count = group.counts.begin; count < group.counts.end; ++count) {
    stop_.check();
    Real factor = weights_[count];
    for (unsigned long k = 0; k + group.cells.begin < count; ++k) {
      Line& component = components[count - k];
      arb_addmul(component.value.get(), factor.get(), below_[k].value.get(), precision_);
      arb_addmul(component.slope.get(), factor.get(), below_[k].slope.get(), precision_);
      factor = std::move(factor) * (count + left_out_ - k) / (k + 1);
    }
  }
  Line sum{zero, zero};
  Real power = pow(boundary_.q(), group.counts.end);
  for (unsigned long j = group.counts.end - 1; j > group.cells.begin; --j) {
    power /= boundary_.q();
    sum.value += sum.slope * boundary_.cell_width() + power * components[j].value;
    sum.slope += power * components[j].slope;
    if (j <= group.cells.end) cells[j - 1 - group.cells.begin].rest = sum;
  }
}

Table::Part Mixer::part(const Group& group, std::vector<Piecewise::Cell> cells) const {
  const Real zero = Real::zero(precision_);
  Table::Part part{group.start, std::nullopt, {zero, zero}, {}, zero};
  const unsigned long most = group.counts.end - 1;
  if (law_.term.is_bounded() || most == 0) part.top = group.start + law_.term.cell_width * most;

  Real mass = zero;
  for (unsigned long count = group.counts.begin; count <= most; ++count) mass += masses_[count];
  // A group that starts above 0 has one count.
  if (plan_.primitive == Primitive::stoploss) part.below = {mass * most * boundary_.mean(), mass};
  if (plan_.primitive == Primitive::sf) part.below.value = mass;
  if (plan_.primitive == Primitive::cdf) part.above = mass;
  if (left_out_ > 0) part.below = first_levels_below_start();
  if (cells.empty()) return part;

  if (plan_.primitive == Primitive::cdf) add_counts_passed(group, cells);
  if (!below_.empty()) add_components_beyond(group, cells);
  part.within = Piecewise(law_.term.cell_width, layout_.mesh.cropped(group.panels.begin, group.panels.end),
                          group.cells.begin, std::move(cells));
  return part;
}

/// (M2), for a point left of every component that is kept.
Line Mixer::first_levels_below_start() const {
  Line sum{Real::zero(precision_), Real::zero(precision_)};
  for (unsigned long k = 0; k <= plan_.levels; ++k) {
    const unsigned long j = plan_.levels - k;
    const Real factor = weight(plan_.levels, k) * pow(boundary_.q(), j);
    const Line line = boundary_.below(k);
    sum.value += factor * (line.value + line.slope * boundary_.cell_width() * j);
    sum.slope += factor * line.slope;
  }
  return sum;
}

/// (M4): one ball, at every t, for the sums with more terms below the bound than there are levels.
Table::Part Mixer::levels_left_out() const {
  const Real zero = Real::zero(precision_);
  const unsigned long first = plan_.levels + 1;
  const Real& p = boundary_.p();
  const Real gap = 1 - p / boundary_.q() * (left_out_ - 1) / (first + 1);
  Real most =
      gap.is_positive() ? weight(plan_.levels, first) * pow(p, first) / boundary_.q() / gap : zero + 1;
  if (plan_.primitive == Primitive::pdf) most *= Real(law_.term.alpha, precision_) / p;
  if (plan_.primitive == Primitive::stoploss) most *= boundary_.cell_width() * law_.count.n();
  return {0, 0, {zero, zero}, {}, hull(zero, most)};
}

std::optional<CountTail> Mixer::rest() const {
  if (law_.count.is_fixed() || law_.count.most() == plan_.levels) return std::nullopt;
  // The rest's mass is what the others leave of 1, so it needs as many more bits as it is small.
  const slong precision =
      precision_ + std::clamp(-Bound(masses_.back()).exponent(), slong{0}, 4 * precision_);
  return CountTail(law_, plan_.primitive,
                   {plan_.levels, tilt_of(plan_.log2_tilt), RoundedTerm::octave_for(plan_.log2_point)},
                   boundary_.mean() + Real(law_.offset, precision_), precision);
}

Table Mixer::table() && {
  std::vector<Table::Part> parts;
  for (std::size_t i = 0; i < sums_.size(); ++i) {
    stop_.check();
    parts.push_back(part(layout_.groups[i], std::move(sums_[i])));
  }
  if (left_out_ > 0) parts.push_back(levels_left_out());
  return {std::move(parts), rest()};
}

}  // namespace paretosum::detail::delay
