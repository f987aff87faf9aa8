#pragma once

#include <string>
#include <string_view>

#include "report/chart/gnuplot.hpp"

namespace paretosum::report {

/// The commands that draw `chart`. No character of the chart's text can act as gnuplot syntax.
std::string gnuplot_script(const Chart& chart, const Canvas& canvas);

/// gnuplot's own escaping of XML has gaps, so the script hides the characters that matter to XML behind
/// private-use ones. This puts them back into the picture, as entities.
std::string with_markup_restored(std::string svg);

}  // namespace paretosum::report
