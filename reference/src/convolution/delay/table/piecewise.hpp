#pragma once

#include <optional>
#include <vector>

#include "convolution/delay/panel/mesh.hpp"
#include "convolution/delay/panel/packed_function.hpp"
#include "convolution/delay/table/boundary.hpp"

namespace paretosum::detail::delay {

/// A function on some panels of some adjacent cells. Immutable.
class Piecewise {
 public:
  /// On a cell the function is factor * (the panel's function) + rest, measured from the next knot.
  struct Cell {
    Real factor;
    Line rest;
    std::vector<PanelFunction> panels;
  };

  /// Holds no point.
  Piecewise() = default;
  Piecewise(Rational cell_width, Mesh mesh, unsigned long first_cell, std::vector<Cell> cells);

  /// If this holds t >= 0: about the accuracy where the value on its panel is largest.
  [[nodiscard]] std::optional<slong> best_bits(const Rational& t) const;
  /// The value, if this holds t >= 0 with at least those best_bits.
  [[nodiscard]] std::optional<Real> at(const Rational& t, slong least_bits, const Stop& stop) const;
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  struct Stored {
    PackedFunction function;
    slong best_bits;
  };
  /// A point's cell and function, and its offset in the cell and s on the panel, not in lowest terms.
  struct Spot {
    const Cell* cell = nullptr;
    const Stored* stored = nullptr;
    Integer offset, denominator, s_numerator, s_denominator;
  };

  /// Null if this does not hold t. The spot lasts until the thread's next call, which saves allocations.
  [[nodiscard]] const Spot* locate(const Rational& t) const;

  Rational cell_width_;
  Mesh mesh_;
  std::vector<Panel> panels_;
  unsigned long first_cell_ = 0;
  /// Their panels are moved to `stored_`, by cell and then by panel.
  std::vector<Cell> cells_;
  std::vector<Stored> stored_;
  std::size_t bytes_ = sizeof(Piecewise);
};

}  // namespace paretosum::detail::delay
