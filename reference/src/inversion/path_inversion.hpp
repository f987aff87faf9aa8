#pragma once

#include <optional>

#include "inversion/path/plan.hpp"

namespace paretosum::detail::inversion {

/// Inversion for any law, along a path found for this one point. It aims at a relative accuracy of `bits`,
/// and throws NotCertified where it finds no path. With a `side`, the path starts on that side of 0.
Real invert_along_path(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                       GaussRules& rules, const Stop& stop, std::optional<Side> side = std::nullopt);

/// The primitive, from the inverse of the sum's transform over s^order, along a path that starts on `side`.
/// The residue at 0, where it is added, has `precision`.
Real primitive_from(const StandardLaw& law, Primitive primitive, const Rational& t, Side side,
                    const Real& inverse, slong precision);

}  // namespace paretosum::detail::inversion
