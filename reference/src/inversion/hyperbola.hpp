#pragma once

#include <vector>

#include "ball/complex.hpp"
#include "ball/vector.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::inversion {

/// The trapezoid rule on s(v) = c (1 + sin(iv - angle)), for exp(su) with u in [1, 4]. Other u follow by
/// scaling, so one rule serves every cell and scale of a law.
class Hyperbola {
 public:
  /// Doubles choose these, and the bounds take them exactly.
  struct Shape {
    double scale = 0;  ///< c
    double step = 0;
    /// The contour's angle, and those of the edges of the strip.
    double angle = 0, outer_angle = 0, inner_angle = 0;
    slong nodes = 0;
  };

  /// What bounds the integrand on a hyperbola, or on its far part.
  struct Region {
    Real least_size;  ///< of s
    Real secant;      ///< of half the largest |arg s|
    /// The rule's error is at most the sum, over regions, of this times a bound on the transform there.
    Real weight;
  };

  /// The points u with |u - centre| <= radius.
  struct Panel {
    Rational centre, radius;
  };
  static constexpr int panel_count = 8;
  static int panel_index(const Rational& u);
  static Panel panel(int index);

  /// A shape for an error of about 2^-bits of the integrand, which is a product of n transforms.
  static Shape shape_for(slong bits, std::uint64_t n);

  Hyperbola(const Shape& shape, slong precision, const Stop& stop = {});

  [[nodiscard]] slong size() const { return static_cast<slong>(nodes_.size()); }
  /// The nodes with Im s >= 0.
  [[nodiscard]] const Complex& node(slong k) const { return nodes_[k]; }
  /// The integral is about the sum of Im(weight(k) F(node(k)) exp(node(k) u)).
  [[nodiscard]] const Complex& weight(slong k) const { return weights_[k]; }
  [[nodiscard]] const std::vector<Region>& regions() const { return regions_; }

  /// A bound on |exp(node(k) u)|, for all u.
  [[nodiscard]] const Real& largest_exponential(slong k) const { return largest_exponentials_[k]; }
  /// About the bits by which exp(node(k) u) falls at u = 1: a scaling that evens out the nodes.
  [[nodiscard]] slong balance(slong k) const;

  /// exp(node(k) u), for each k.
  [[nodiscard]] ComplexVector exponentials(const Rational& u, slong precision, const Stop& stop = {}) const;
  /// The Taylor terms that give `bits` on a panel, and their rest for weights whose sizes add up to 1.
  [[nodiscard]] slong taylor_terms(const Panel& panel, slong bits) const;
  [[nodiscard]] Real taylor_rest(const Panel& panel, slong terms) const;

 private:
  Shape shape_;

  std::vector<Complex> nodes_, weights_;
  std::vector<Real> largest_exponentials_;
  std::vector<Region> regions_;
};

}  // namespace paretosum::detail::inversion
