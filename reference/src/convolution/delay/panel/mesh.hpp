#pragma once

#include <cstddef>
#include <vector>

#include "paretosum/number.hpp"

namespace paretosum::detail::delay {

/// A panel is at most this many times as wide as it is far from the singularity at -1.
constexpr double widest_panel = 4.0 / 3;

/// The points (centre + half_width * s) / denominator of a cell, for -1 <= s <= 1.
struct Panel {
  Integer centre, half_width, denominator;
  /// L * denominator.
  Integer cell_width;
};

/// The panels that every cell is cut into, as offsets from its left knot.
class Mesh {
 public:
  Mesh() = default;
  /// No panels yet.
  explicit Mesh(const Rational& start) : edges_{start} {}

  /// Adds a panel a little narrower than 2^log2_width, or one that ends at `limit`.
  void extend(double log2_width, const Rational& limit);

  [[nodiscard]] const Rational& end() const { return edges_.back(); }
  [[nodiscard]] std::size_t size() const { return edges_.size() - 1; }
  [[nodiscard]] const Rational& edge(std::size_t index) const { return edges_[index]; }
  /// Where only the first cell is used, `cell_width` may be 0, which keeps the integers short.
  [[nodiscard]] Panel panel(std::size_t index, const Rational& cell_width) const;
  /// The panel that holds `offset`, or the nearest.
  [[nodiscard]] std::size_t find(const Rational& offset) const {
    return find(offset.get_num(), offset.get_den());
  }
  /// The same for numerator / denominator, which need not be in lowest terms.
  [[nodiscard]] std::size_t find(const Integer& numerator, const Integer& denominator) const;
  /// The panels from `first` up to, but not including, `last`.
  [[nodiscard]] Mesh cropped(std::size_t first, std::size_t last) const;

 private:
  std::vector<Rational> edges_;
};

/// 2^log2_value, rounded up to `bits` bits after the first.
Rational short_number_above(double log2_value, int bits);

}  // namespace paretosum::detail::delay
