#pragma once

#include <cstdint>
#include <vector>

#include "convolution/delay/panel/mesh.hpp"
#include "convolution/delay/panel/panel_function.hpp"
#include "convolution/delay/plan/position.hpp"
#include "convolution/delay/table/boundary.hpp"

namespace paretosum::detail::delay {

/// One primitive of the sum, on some panels of some adjacent cells. Immutable.
class Table {
 public:
  /// On a cell the primitive is factor * (the panel's polynomial) + rest, measured from the next knot.
  struct Cell {
    Real factor;
    Line rest;
    std::vector<PanelFunction> panels;
  };

  Table(Rational cell_width, Mesh mesh, std::uint64_t first_cell, std::vector<Cell> cells);

  /// Whether the table holds the position, with errors so small that it may reach `bits` there.
  [[nodiscard]] bool may_reach(const Position& position, slong bits) const;
  /// For a position that the table holds.
  [[nodiscard]] Real at(const Position& position, const Stop& stop) const;
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  Rational cell_width_;
  Mesh mesh_;
  std::vector<Panel> panels_;
  std::uint64_t first_cell_;
  std::vector<Cell> cells_;
  /// About the accuracy where each panel's value is largest, by cell and then by panel.
  std::vector<slong> best_bits_;
  std::size_t bytes_ = 0;
};

}  // namespace paretosum::detail::delay
