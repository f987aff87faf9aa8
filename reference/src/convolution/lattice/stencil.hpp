#pragma once

#include <vector>

#include "ball/vector.hpp"
#include "convolution/lattice/quadrature.hpp"
#include "convolution/lattice/weights.hpp"

namespace paretosum::detail::lattice {

/// The nodes on each side that an accuracy of `bits` takes, where the band turns by `turn` < 2 in a step.
inline double stencil_radius(double turn, double bits) { return std::ceil(bits / (2 * std::log2(2 / turn))); }

/// Shares masses among the nodes around them, by Lagrange's weights: "Stencils" in docs/proofs/lattice.md.
class Stencil {
 public:
  /// `turn` is the band times the step.
  Stencil(const Real& turn, slong bits, Work& work);
  Stencil(const Real& turn, slong radius, slong degree, slong precision, Work& work);

  /// Each place is in steps from `node`, and at most a half in size.
  [[nodiscard]] Weights weights(slong node, const std::vector<PointMass>& points) const;

 private:
  slong radius_;
  /// Only the powers below this even number are kept.
  slong degree_;
  slong precision_;
  /// Row j >= 0 has the coefficients of node j's polynomial.
  RealVector coefficients_;
  /// For each unit of mass.
  Real error_;
  Work* work_;
};

}  // namespace paretosum::detail::lattice
