#pragma once

#include "report/chart/window.hpp"
#include "report/plot/plot.hpp"

namespace paretosum::report {

/// The ends that were asked for, or else the stretch where the laws have something to show.
Window plot_window(const PlotRequest& request);

}  // namespace paretosum::report
