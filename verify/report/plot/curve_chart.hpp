#pragma once

#include "report/plot/plot.hpp"

namespace paretosum::report {

/// The pdf, the cdf or the sf with all its overlays, for a request that plot_chart has checked.
Chart curve_chart(const PlotRequest& request);

}  // namespace paretosum::report
