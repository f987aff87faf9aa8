#pragma once

#include <string>

#include "report/chart/gnuplot.hpp"

namespace paretosum::report {

/// The commands that draw `chart`. No character of the chart's text can act as gnuplot syntax.
std::string gnuplot_script(const Chart& chart, const Canvas& canvas);

}  // namespace paretosum::report
