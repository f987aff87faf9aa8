#pragma once

#include <cstddef>
#include <vector>

#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::convolution {

/// log2 |x| at any size, for choosing parameters. Minus infinity at 0.
double log2_of(const Integer& x);
double log2_of(const Rational& x);
/// log2(2^a + 2^b).
double log2_sum(double a, double b);

/// The points (centre + half_width * s) / denominator of a cell, for -1 <= s <= 1.
struct Panel {
  Integer centre, half_width, denominator;
  /// L * denominator.
  Integer cell_width;
};

/// The panels that every cell is cut into, as offsets from its left knot.
class Mesh {
 public:
  /// A panel is at most this many times as wide as it is far from the singularity at -1.
  static constexpr double widest = 4.0 / 3;

  /// Covers [from, to], for 0 <= from < to. Over half a panel, the homogeneous solution changes by at most
  /// about `stiffness` factors of e.
  Mesh(const StandardLaw& law, const Rational& from, const Rational& to, double stiffness, const Stop& stop);

  [[nodiscard]] std::size_t size() const { return edges_.size() - 1; }
  [[nodiscard]] const Rational& edge(std::size_t index) const { return edges_[index]; }
  /// Where only the first cell is used, `cell_width` may be 0, which keeps the integers short.
  [[nodiscard]] Panel panel(std::size_t index, const Rational& cell_width) const;
  /// The panel that holds `offset`, or the nearest.
  [[nodiscard]] std::size_t find(const Rational& offset) const;
  /// Keeps the panels from `first` up to, but not including, `last`.
  void crop(std::size_t first, std::size_t last);

 private:
  std::vector<Rational> edges_;
};

/// A number of few bits between 2^log2_value and 9/8 of that.
Rational short_number_above(double log2_value);

}  // namespace paretosum::detail::convolution
