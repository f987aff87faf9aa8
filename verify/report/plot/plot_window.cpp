#include "report/plot/plot_window.hpp"

#include <algorithm>

#include "crosscheck/enclosures.hpp"
#include "crosscheck/heights.hpp"
#include "paretosum/describe.hpp"

namespace paretosum::report {
namespace {

constexpr double greatest_shown = 1e300, least_shown = 1e-300;

struct Stretch {
  Rational from, to;
};

Stretch stretch_of(const Law& law, const PlotRequest& request) {
  if (law.count().mean() == 0) return {-1, 1};
  const crosscheck::Heights heights(law, request.simulation.method, request.simulation.stop);
  const auto height = [&heights](Quantity inverse, const char* probability) {
    return Rational(
        std::clamp(crosscheck::estimate(heights.at(inverse, probability, 32)), least_shown, greatest_shown));
  };
  const char* tail = request.log_y ? "1e-8" : "1e-4";
  Rational from = height(Quantity::quantile, request.log_x ? "1e-4" : tail), to = height(Quantity::isf, tail);
  if (!request.log_x) {
    // Far enough to show a heavy tail, but not so far that the body is lost.
    const Rational low = height(Quantity::quantile, "0.25"), high = height(Quantity::isf, "0.25");
    if (high > low) to = std::min<Rational>(to, high + (high - low) * (request.log_y ? 30 : 6));
  }
  const Rational lower = law.lower_end();
  if (law.is_bounded() && from == to)  // one atom holds nearly all
    from -= law.largest_term().rational() - law.least_term();
  if (law.upper_end().is_finite()) {
    const Rational end = law.upper_end().rational() - lower;
    const bool atom_shows = mass_at(law, law.upper_end(), {.digits = 3}).binary64 > 1e-3;
    if (atom_shows || 2 * (end - to) < 3 * (to - from)) to = end;
  }
  if (request.log_x && lower <= 0)
    return {lower + from > 0 ? Rational(lower + from) : Rational((lower + to) / 1000), lower + to};
  if (from < to - from) from = 0;
  // An atom at the left end would hide behind the axis.
  if (from == 0 && law.has_atom_at(lower)) from = -to / 50;
  return {lower + from, lower + to};
}

/// Leaves room for an atom's mark or a jump at the right end.
Rational with_margin(const Stretch& stretch, bool log) {
  return log && stretch.to > 2 * stretch.from ? Rational(stretch.to * 21 / 20)
                                              : Rational(stretch.to + (stretch.to - stretch.from) / 50);
}

Stretch stretch_of_all(const PlotRequest& request) {
  Stretch all = stretch_of(request.laws.front(), request);
  for (std::size_t i = 1; i < request.laws.size(); ++i) {
    const Stretch one = stretch_of(request.laws[i], request);
    all = {std::min(all.from, one.from), std::max(all.to, one.to)};
  }
  return {all.from, with_margin(all, request.log_x)};
}

}  // namespace

Window plot_window(const PlotRequest& request) {
  const Stretch usual = request.from && request.to ? Stretch{} : stretch_of_all(request);
  const Rational from = request.from.value_or(usual.from), to = request.to.value_or(usual.to);
  const std::string range =
      "x from " + shortest_decimal(nearest_double(from)) + " to " + shortest_decimal(nearest_double(to));
  const std::string ends = request.window_options();
  if (request.log_x && (from <= 0 || to <= 0))
    throw InputError("a logarithmic axis cannot show " + range + ": give " + ends + " above 0");
  if (from >= to) throw InputError("there is no " + range + ": give " + ends + " in rising order");
  Window window = linear_window(from, to);
  window.log = request.log_x && window.origin == 0;  // so narrow a log axis is linear
  const bool too_large =
      std::max<Rational>(abs(from - window.origin), abs(to - window.origin)) > 100 * greatest_shown;
  if (too_large || (window.log ? from : Rational(to - from)) < least_shown / 100) {
    throw InputError(range + " is beyond the range of the plotter: give " + ends + ", or change --beta");
  }
  return window;
}

}  // namespace paretosum::report
