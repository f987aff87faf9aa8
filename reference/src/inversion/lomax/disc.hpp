#pragma once

#include "inversion/lomax/transform.hpp"

namespace paretosum::detail::inversion {

/// A function on a disc: f(centre + w) = value + derivative w + a rest of modulus at most `rest`.
struct Tangent {
  Complex value, derivative;
  Real rest;
};

struct Disc {
  /// Exact, with Im >= 0.
  Complex centre;
  Real radius;
};

/// s -> A(scale s) on a disc; below the cut, its continuation from above. The rest comes within
/// 2^log2_slack of the least possible, and the value has about `bits`.
Tangent lomax_on_disc(LomaxTransform& lomax, const Rational& scale, const Disc& disc, double log2_slack,
                      slong bits);

}  // namespace paretosum::detail::inversion
