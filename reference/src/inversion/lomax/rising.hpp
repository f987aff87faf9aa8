#pragma once

#include "ball/complex.hpp"
#include "paretosum/stop.hpp"

// The Lomax transform for alpha <= -1, where the density (1 + z)^(-alpha - 1) does not fall.
namespace paretosum::detail::inversion {

/// The entire function R in A(s) = Gamma(-alpha) s^alpha exp(s) - R(s). It is quick where |s| <= -alpha.
Complex regular_part(const Rational& alpha, const Complex& s, slong bits, const Stop& stop = {});

/// A(s) = sum + weight A*(s), where A* is the transform for the shape alpha + steps.
struct Descent {
  Complex sum, weight;
  slong steps = 0;
};

/// Integrates by parts until the weight is below 2^-bits, or the shape is above -1. For |s| >= -alpha.
Descent descend(const Rational& alpha, const Complex& s, slong bits, const Stop& stop = {});

/// A bound on |A| wherever |s| >= `size`, up to the cut.
Real rising_bound(const Rational& alpha, const Real& size);

}  // namespace paretosum::detail::inversion
