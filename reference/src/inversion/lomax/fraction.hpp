#pragma once

#include <optional>

#include "ball/complex.hpp"
#include "paretosum/stop.hpp"

// The Lomax transform by its continued fraction, which is quick away from the cut and for a large alpha.
namespace paretosum::detail::inversion {

/// About how many levels give `bits` at s, which is off the cut; nothing where that is more than `most`.
std::optional<slong> fraction_levels(const Real& alpha, const Complex& s, slong bits, slong most);

/// Rough seconds for each level.
double fraction_level_seconds(slong bits);

/// A(s) without its scale, for alpha > -1, at the precision of s. Any number of levels gives an enclosure.
Complex lomax_fraction(const Rational& alpha, const Complex& s, slong levels, const Stop& stop = {});

}  // namespace paretosum::detail::inversion
