#pragma once

#include <vector>

#include "inversion/lomax/transform.hpp"

namespace paretosum::detail::inversion {

/// The Lomax transform on a disc that keeps off the cut, by its Taylor series.
class LomaxTaylor {
 public:
  /// The centre is exact, and its imaginary part is not negative. Any number of terms gives enclosures.
  LomaxTaylor(LomaxTransform& lomax, Complex centre, slong terms, slong precision);

  /// The terms that give `bits` within `radius` of the centre. Huge where the cut is too near.
  static slong terms_for(const Complex& centre, const Real& radius, slong bits);

  [[nodiscard]] Complex at(const Complex& s) const;

 private:
  Complex centre_;
  slong precision_;
  ComplexVector coefficients_;
  /// The real part of each, plus its imaginary part.
  RealVector part_sums_;
  /// A radius for Cauchy's estimate, and a bound on the transform within it.
  Real reach_, bound_;
};

/// The transform at a run of close points, to about `bits`: from one Taylor series, where that is cheaper.
std::vector<Complex> lomax_at_run(LomaxTransform& lomax, const std::vector<Complex>& points, slong bits);

}  // namespace paretosum::detail::inversion
