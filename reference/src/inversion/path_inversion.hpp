#pragma once

#include "inversion/path_plan.hpp"

namespace paretosum::detail::inversion {

/// Inversion for any n, along a path found for this one point. It aims at a relative accuracy of `bits`.
Real invert_along_path(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                       GaussRules& rules, const Stop& stop);

/// The primitive, from the inverse transform of M^n / s^order along a path that starts on `side`.
/// What is added to that has an error of about 2^log2_error.
Real primitive_from(const StandardLaw& law, Primitive primitive, const Rational& t, Side side,
                    const Real& normalised_inverse, double log2_error);

}  // namespace paretosum::detail::inversion
