#pragma once

#include "convolution/delay/plan/plan.hpp"
#include "convolution/delay/table/table.hpp"

namespace paretosum::detail::delay {

/// Convolves n times, as `plan` says, for a table that holds `position`.
Table convolve(const StandardLaw& law, const Plan& plan, const Position& position, const Stop& stop);

}  // namespace paretosum::detail::delay
