#pragma once

#include "inversion/path/plan.hpp"

namespace paretosum::detail::inversion {

/// Inversion for any n, along a path found for this one point. It aims at a relative accuracy of `bits`.
Real invert_along_path(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                       GaussRules& rules, const Stop& stop);

/// The primitive, from the inverse transform of M^n / (mass s^order) along a path that starts on `side`.
/// The residue at 0, where it is added, has `precision`.
Real primitive_from(const StandardLaw& law, Primitive primitive, const Rational& t, Side side,
                    const Real& inverse, slong precision);

}  // namespace paretosum::detail::inversion
