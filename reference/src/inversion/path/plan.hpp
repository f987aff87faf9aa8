#pragma once

#include <vector>

#include "inversion/memo.hpp"
#include "inversion/path/integrand_bounds.hpp"

namespace paretosum::detail::inversion {

/// A chord that is too large to leave out, with the Gauss rule for it.
struct Segment {
  Part part = Part::whole;
  Chord chord;
  /// Half the chord's length, times a bound on the part over its ellipse.
  Real scale;
  slong degree = 0;
  /// The accuracy wanted, in bits of `scale`, and the precision of A and E that gives it.
  slong bits = 0, factor_bits = 0;
};

/// A whole path, cut into segments before any is integrated, so that paths can be compared by cost.
struct Plan {
  std::vector<Segment> segments;
  /// The imaginary part of the integral over the rest of the path.
  Real rest;
  double seconds = 0;
};

/// Gauss-Legendre nodes that are not negative, and their weights.
struct GaussRule {
  RealVector nodes, weights;
};
/// By degree.
using GaussRules = Memo<slong, GaussRule>;

/// The least degree in use that gives `bits` of a segment's scale. It is even.
slong gauss_degree(slong bits);

/// The inverse transform: the imaginary part of the integral along the path, over pi.
Real integrate(Integrand& integrand, const Plan& plan, GaussRules& rules, const Stop& stop);

}  // namespace paretosum::detail::inversion
