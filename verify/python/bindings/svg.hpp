#pragma once

#include "report/chart/chart.hpp"

namespace paretosum::python {

/// Draws the gate's chart where there may be no gnuplot. Both axes must have their ends.
std::string chart_svg(const report::Chart& chart);

}  // namespace paretosum::python
