#pragma once

#include "convolution/delay/plan/plan.hpp"
#include "convolution/delay/plan/sizes.hpp"

namespace paretosum::detail::delay {

/// A guess at how far a plan's result at `place` falls short of its precision. A guess
/// that is too low costs a second attempt.
double bits_lost(const Sizes& sizes, const Plan& plan, const Place& place);

}  // namespace paretosum::detail::delay
