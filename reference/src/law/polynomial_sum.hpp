#pragma once

#include <optional>

#include "law/standard_law.hpp"

namespace paretosum::detail {

/// The value at 0 <= t < nL for n truncated terms whose alpha is a negative whole number, so that their
/// density is a polynomial. Empty for any other term, and where that is too much work. See "Exact values" in
/// docs/proofs/evaluation.md.
std::optional<Rational> polynomial_primitive(const Term& term, std::uint64_t n, Primitive primitive,
                                             const Rational& t);

}  // namespace paretosum::detail
