#pragma once

#include <vector>

#include "convolution/lattice/stencil.hpp"

namespace paretosum::detail::lattice {

/// The Gauss points that a cell needs for an accuracy of `bits`, where the density is smooth.
slong usual_order(double bits);

/// Turns densities and atoms into weights.
class Spreader {
 public:
  /// `bits` is the best relative accuracy that will be asked for.
  Spreader(Rational step, Real band, slong bits, Work& work);

  /// Node j lies at z = centre + j step. The error is about `tolerance`, or what the bits allow.
  [[nodiscard]] Weights density(const Piece& piece, const Rational& centre, const Real& tolerance);
  /// A mass at `place`, where node j lies at j step.
  [[nodiscard]] Weights atom(const Real& mass, const Rational& place, const Real& tolerance) const;

 private:
  /// The masses at each Gauss point of whole cells, from the cell `first` on.
  struct Combs {
    slong first = 0;
    std::vector<std::vector<Real>> masses{};
  };

  void add_combs(const Combs& combs, const Real& tolerance, slong precision, std::vector<Weights>& parts);

  Rational step_;
  Real band_;
  slong bits_;
  Work* work_;
  Quadrature quadrature_;
  Stencil stencil_;
  /// A mass of 1 at each Gauss point of cell 0.
  std::vector<Weights> gauss_points_;
};

/// The sum of measures.
Weights total_of(const std::vector<Weights>& parts, Work& work);

}  // namespace paretosum::detail::lattice
