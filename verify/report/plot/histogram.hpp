#pragma once

#include "report/chart/window.hpp"
#include "report/plot/plot.hpp"

namespace paretosum::report {

/// A simulation of `law`: for the pdf a histogram of the sums off the atoms, and for the cdf or the sf the
/// empirical one at some points. Throws InputError where the law cannot be simulated.
Series simulated_series(const Law& law, const PlotRequest& request, const Window& window);

}  // namespace paretosum::report
