#pragma once

#include <optional>

#include "law/radical_sum.hpp"
#include "law/standard_law.hpp"

namespace paretosum::detail {

/// The value at 0 <= t < nL for one term, and for two where alpha is half an odd number above 0. Its
/// denominator does not depend on t. See "Exact values" in docs/proofs/evaluation.md.
std::optional<RadicalQuotient> algebraic_primitive(const Term& term, std::uint64_t n, Primitive primitive,
                                                   const Rational& t);

}  // namespace paretosum::detail
