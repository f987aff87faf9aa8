#pragma once

#include <optional>

#include "law/standard_law.hpp"

/// The rational values inside the support. Each function is empty where it finds none.
/// The formulas are derived under "Exact values" in docs/proofs/evaluation.md.
namespace paretosum::detail {

/// For t from 0 up to, but without, the top.
std::optional<Rational> exact_primitive(const StandardLaw& law, Primitive primitive, const Rational& t);
/// E min(T, t), for such a t and a law with a mean.
std::optional<Rational> exact_limited_mean(const StandardLaw& law, const Rational& t);

/// Rationals that the value hugs, from below and from above, near the ends of the support. For t above 0.
std::optional<Rational> strict_lower_bound(const StandardLaw& law, Primitive primitive, const Rational& t);
std::optional<Rational> strict_upper_bound(const StandardLaw& law, Primitive primitive, const Rational& t);

/// The t in [lower, upper] at which P(T > t) = tail, given that P(T > lower) > tail > P(T > upper).
std::optional<Rational> exact_quantile(const StandardLaw& law, const Rational& tail, const Rational& lower,
                                       const Rational& upper);

}  // namespace paretosum::detail
