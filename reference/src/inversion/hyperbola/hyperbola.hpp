#pragma once

#include <functional>
#include <vector>

#include "ball/complex.hpp"
#include "ball/vector.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::inversion {

/// The trapezoid rule on s(v) = c (1 + sin(iv - angle)), for F(s) exp(su) with u from 1 to 2^octaves.
/// Other u follow by scaling.
class Hyperbola {
 public:
  /// Doubles choose these, and the bounds take them exactly.
  struct Shape {
    double scale = 0;  ///< c
    double step = 0;
    /// The contour's angle, and those of the edges of the strip.
    double angle = 0, outer_angle = 0, inner_angle = 0;
    slong nodes = 0;
    int octaves = 2;
    /// Left of the imaginary axis, F may grow like exp(-drift Re s). Less than 1.
    double drift = 0;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 mistakes the comparison's 0 for a pointer
    friend auto operator<=>(const Shape&, const Shape&) = default;
  };

  /// The points with |s| >= least_size and |arg s| <= pi / 2 + angle.
  struct Sector {
    Real least_size;
    /// The secants of half the largest |arg s|, and of the angle.
    Real half_secant, secant;
  };
  /// The sector that holds the hyperbola of this scale and angle, and all to its right.
  static Sector sector(double scale, double angle);

  /// The rule's error is at most the sum, over regions, of the weight times a bound on F in the sector.
  struct Region {
    Sector sector;
    Real weight;
  };

  /// About the log of F's bound on the hyperbola of an angle, over the size of the result.
  using Growth = std::function<double(double angle)>;
  /// `shape` with the step, the other angles and the nodes that give an error of about exp(-nats).
  /// Its scale, inner angle, octaves and drift are given.
  static Shape completed(Shape shape, double nats, const Growth& growth);

  Hyperbola(const Shape& shape, slong precision, const Stop& stop = {});

  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] slong size() const { return static_cast<slong>(nodes_.size()); }
  /// The nodes with Im s >= 0.
  [[nodiscard]] const Complex& node(slong k) const { return nodes_[k]; }
  /// The integral is about the sum of Im(weight(k) F(node(k)) exp(node(k) u)).
  [[nodiscard]] const Complex& weight(slong k) const { return weights_[k]; }
  [[nodiscard]] const std::vector<Region>& regions() const { return regions_; }

  /// A bound on |exp(node(k) u)|, for all u.
  [[nodiscard]] const Real& largest_exponential(slong k) const { return largest_exponentials_[k]; }
  /// `bits`, and those by which exp(su) magnifies node k's errors, or less those by which it damps them: for
  /// one u, or for all.
  [[nodiscard]] slong bits_at(slong k, slong bits, double u) const;
  [[nodiscard]] slong bits_at(slong k, slong bits) const {
    return std::max(bits_at(k, bits, 1), bits_at(k, bits, 1 << shape_.octaves));
  }

 private:
  Shape shape_;
  std::vector<Complex> nodes_, weights_;
  std::vector<Real> largest_exponentials_;
  std::vector<Region> regions_;
};

}  // namespace paretosum::detail::inversion
