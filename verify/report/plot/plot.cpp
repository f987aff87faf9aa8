#include "report/plot/plot.hpp"

#include <fmt/core.h>

#include <cmath>

#include "paretosum/parameters.hpp"
#include "report/plot/curve_chart.hpp"

namespace paretosum::report {
namespace {

void check_plot_request(const PlotRequest& request) {
  const Quantity quantity = request.quantity;
  if (quantity != Quantity::pdf && quantity != Quantity::cdf && quantity != Quantity::sf) {
    throw InputError(fmt::format(
        "--quantity: '{}' cannot be plotted: give pdf, cdf, sf, quantile or isf, and --log-y for a logarithm",
        name(quantity)));
  }
  if (request.laws.size() > most_plotted_laws)
    throw InputError(fmt::format("--also: one plot holds at most {} laws", most_plotted_laws));
  const Law& law = request.laws.front();
  if (request.components &&
      (request.laws.size() > 1 || law.model() != Model::censored || cells_of(law).format() > 1)) {
    throw InputError("--components needs a single censored law, with a fixed n and no deductible");
  }
  if (request.unbounded && !law.is_bounded()) throw InputError("--unbounded: the law is unbounded already");
  for (const std::optional<Rational>& end : {request.bottom, request.top}) {
    if (end && (*end < 0 || *end > 1e300 || (request.log_y && nearest_double(*end) == 0))) {
      throw InputError(fmt::format("the axis of the {} cannot end at {}: give {} {}",
                                   request.is_turned ? "probability" : name(quantity), to_string(*end),
                                   request.height_options(), request.log_y ? "above 0" : "of 0 or more"));
    }
  }
}

/// A quantile function is the cdf with its axes exchanged, and the isf is the sf.
Chart quantile_chart(PlotRequest request) {
  if (request.components) throw InputError("--components: the quantiles of a mixture do not add up");
  const bool is_isf = request.quantity == Quantity::isf;
  request.quantity = is_isf ? Quantity::sf : Quantity::cdf;
  request.is_turned = true;
  std::swap(request.log_x, request.log_y);
  std::swap(request.from, request.bottom);
  std::swap(request.to, request.top);
  if (!request.top) request.top = 1;
  Chart chart = plot_chart(request);
  std::swap(chart.x, chart.y);
  chart.x.label = is_isf ? "probability, P(S > x)" : "probability, P(S \u2264 x)";
  chart.y.label.insert(0, is_isf ? "isf, " : "quantile, ");
  chart.rules.clear();
  for (auto series = chart.series.begin(); series != chart.series.end(); ++series) {
    // An atom's jump, which comes just before its curve, is now a level stretch of that curve.
    if (series->mark == Mark::dotted) series->mark = series[1].mark;
    std::vector<Point> turned;
    for (const Point& point : series->points) {
      if (!turned.empty() && turned.back().x == point.y) turned.push_back({NAN, NAN});  // a gap is now a jump
      turned.push_back({point.y, point.x});
    }
    series->points = std::move(turned);
  }
  return chart;
}

}  // namespace

Chart plot_chart(const PlotRequest& request) {
  if (request.quantity == Quantity::quantile || request.quantity == Quantity::isf)
    return quantile_chart(request);
  check_plot_request(request);
  return curve_chart(request);
}

}  // namespace paretosum::report
