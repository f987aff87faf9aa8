#pragma once

#include "evaluate/methods/methods.hpp"

namespace paretosum::detail {

/// Checks the inversion's `ball` against the value that one convolution step derives from other inversions.
/// Throws Disagreement if they do not overlap, and NotCertified if the derived ball cannot be made about as
/// narrow as the query asks. See "The step check" in docs/proofs/evaluation.md.
void check_by_one_step(const Methods& methods, const Query& query, const Real& ball, const Stop& stop);

}  // namespace paretosum::detail
