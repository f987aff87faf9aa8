#pragma once

#include <cstdint>
#include <vector>

#include "convolution/delay/panel/mesh.hpp"
#include "convolution/delay/plan/plan.hpp"
#include "convolution/delay/plan/position.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::delay {

/// Level k solves the cells below `rightward_end` from 0, and those from `leftward_begin` on from kL.
struct Level {
  std::uint64_t rightward_end, leftward_begin;

  [[nodiscard]] bool solves(std::uint64_t cell) const {
    return cell < rightward_end || cell >= leftward_begin;
  }
};

/// What a plan solves: which cells of each level, on which panels.
struct Layout {
  /// For a table that holds `position`.
  Layout(const StandardLaw& law, const Plan& plan, const Position& position, const Stop& stop);

  /// For k = 0..n.
  std::vector<Level> levels;
  Mesh mesh;
  /// How many levels each panel solves. It never falls, and is n from `first_kept` on.
  std::vector<std::uint64_t> depths;
  /// The table holds the panels from `first_kept` up to, but not including, `last_kept`.
  std::size_t first_kept = 0, last_kept = 0;
};

}  // namespace paretosum::detail::delay
