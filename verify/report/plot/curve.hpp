#pragma once

#include <vector>

#include "paretosum/evaluator.hpp"
#include "report/chart/window.hpp"

namespace paretosum::report {

/// weight * quantity(x - shift), where the quantity is the pdf, the cdf or the sf of a law.
struct CurveFunction {
  Evaluator evaluator;
  Quantity quantity = Quantity::pdf;
  Rational shift{};
  double weight = 1;
};

struct TraceSettings {
  Window window{};
  bool log_y = false;
  /// The height of the chart in units of y, if more than that of the curve.
  double height = 0;
  Method method = Method::automatic;
  unsigned threads = 1;
  Stop stop{};
};

struct Curve {
  /// Broken at each jump.
  std::vector<Point> line{};
  /// The two ends of each jump, as a broken line.
  std::vector<Point> jumps{};
};

/// Proved values at every knot, on both sides of each jump, and so densely between that chords lie within a
/// fraction of a pixel of the function at their middles. It covers the support, where the window holds it.
Curve trace(const CurveFunction& function, const TraceSettings& settings);

}  // namespace paretosum::report
