#pragma once

#include <vector>

#include "convolution/delay/panel/mesh.hpp"
#include "convolution/delay/plan/plan.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::delay {

/// From `begin` up to, but not including, `end`.
struct Indices {
  unsigned long begin = 0, end = 0;

  [[nodiscard]] bool empty() const { return end <= begin; }
};

/// Level k solves the cells below `rightward_end` from 0, and those from `leftward_begin` on from kL.
struct Level {
  unsigned long rightward_end, leftward_begin;

  [[nodiscard]] bool solves(unsigned long cell) const {
    return cell < rightward_end || cell >= leftward_begin;
  }
};

/// The counts whose sums start at one place, and what the table holds of their mixture, from there on.
/// Where n is cut off, the terms beyond the cut are at the bound, and the count is that of the others.
struct Group {
  Rational start{};
  Indices counts{}, cells{}, panels{};
};

/// What a plan solves: which cells of each level, on which panels.
struct Layout {
  /// For a table that holds t.
  Layout(const StandardLaw& law, const Plan& plan, const Rational& t, const Stop& stop);

  /// One group, or one for each count from 0 on where terms start above 0.
  std::vector<Group> groups;
  /// For k = 0..plan.levels.
  std::vector<Level> levels;
  Mesh mesh;
  /// How many levels each panel solves. It never falls, and is all of them on the panels of a group.
  std::vector<unsigned long> depths;
};

}  // namespace paretosum::detail::delay
