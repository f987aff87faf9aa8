#pragma once

#include <stdexcept>
#include <string>

#include "paretosum/stop.hpp"
#include "report/chart/chart.hpp"

namespace paretosum::report {

/// gnuplot is missing or failed. The message says how to install it, or what it said.
class PlotterError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Canvas {
  enum class Format { svg, png, pdf };

  Format format = Format::svg;
  int width = 800, height = 500;
};

/// Throws PlotterError unless gnuplot starts: for a check before long work.
void require_plotter();

/// The bytes of the picture. Throws PlotterError.
std::string draw(const Chart& chart, const Canvas& canvas, const Stop& stop = {});

}  // namespace paretosum::report
