#pragma once

#include <optional>

#include "law/standard_law.hpp"

/// The rational values inside the support. Each function is empty where it finds none.
/// The formulas are derived under "Exact values" in docs/proofs/evaluation.md.
namespace paretosum::detail {

/// For 0 <= t < nL.
std::optional<Rational> exact_primitive(const StandardLaw& law, Primitive primitive, const Rational& t);

/// Rationals that the value hugs, from below and from above, near the ends of the support. For 0 < t < nL.
std::optional<Rational> strict_lower_bound(const StandardLaw& law, Primitive primitive);
std::optional<Rational> strict_upper_bound(const StandardLaw& law, Primitive primitive, const Rational& t);

/// The t in [lower, upper] at which P(T > t) = tail.
std::optional<Rational> exact_quantile(const StandardLaw& law, const Rational& tail, const Rational& lower,
                                       const Rational& upper);

}  // namespace paretosum::detail
