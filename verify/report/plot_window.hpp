#pragma once

#include "report/plot.hpp"
#include "report/window.hpp"

namespace paretosum::report {

/// The ends that were asked for, or else the stretch where the laws have something to show.
Window plot_window(const PlotRequest& request);

}  // namespace paretosum::report
