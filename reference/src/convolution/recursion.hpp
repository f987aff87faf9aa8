#pragma once

#include "convolution/plan.hpp"
#include "convolution/table.hpp"

namespace paretosum::detail::convolution {

/// Convolves n times, as `plan` says, for a table that holds `position`.
Table convolve(const StandardLaw& law, const Plan& plan, const Position& position, const Stop& stop);

}  // namespace paretosum::detail::convolution
