#pragma once

#include "convolution/delay/plan/plan.hpp"
#include "convolution/delay/table/table.hpp"

namespace paretosum::detail::delay {

/// Convolves level by level, as `plan` says, for a table that holds t.
Table convolve(const StandardLaw& law, const Plan& plan, const Rational& t, const Stop& stop);

}  // namespace paretosum::detail::delay
