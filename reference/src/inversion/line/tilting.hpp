#pragma once

#include "inversion/count_series.hpp"
#include "inversion/term_parts.hpp"

namespace paretosum::detail::inversion {

/// The transforms of a term and of the sum at a real point x, which is not 0.
struct Tilting {
  Rational x{};
  /// M(x), the offset's factor included.
  Real term{};
  /// log P(M(x)), to about 40 bits after the point. Not finite past a negative binomial's pole.
  Real log_sum{};
  /// The precision that this took.
  slong bits = 0;

  /// The log of Chernoff's bound at t: exp(xt) P(M(x)).
  [[nodiscard]] Real log_height(const Real& t) const { return Real(x, log_sum.precision()) * t + log_sum; }
};

Tilting tilting_at(const StandardLaw& law, const Rational& x, const Stop& stop);

/// About the mean of the sum under the tilt x. Not finite past a pole.
Real tilted_mean(const StandardLaw& law, const Rational& x, const Stop& stop);

/// A bound on a term's density times exp(-xz), and on y times the transform of that density at x + iy.
Real tilted_density_bound(const StandardLaw& law, const Rational& x, slong bits);

/// The log of a C for which the inverse transform of this order, from the side of x, is at most C exp(xt).
Real log_chernoff_factor(const StandardLaw& law, const Tilting& tilt, int order);

}  // namespace paretosum::detail::inversion
