#pragma once

#include <vector>

#include "paretosum/law.hpp"
#include "report/chart/chart.hpp"

namespace paretosum::report {

/// The stretch of x that a chart shows, drawn as x - origin.
struct Window {
  Rational from{}, to{}, origin{};
  bool log = false;

  [[nodiscard]] bool holds(const Rational& x) const { return x >= from && x <= to; }
  [[nodiscard]] double coordinate(const Rational& x) const { return nearest_double(Rational(x - origin)); }
  [[nodiscard]] double clamped_coordinate(const Rational& x) const;
  /// The point that is drawn `share` of the way from `a` to `b`.
  [[nodiscard]] Rational between(const Rational& a, const Rational& b, double share) const;
  /// Both ends, and the points that cut the window into `count` parts of one width on the page.
  [[nodiscard]] std::vector<Rational> even_points(int count) const;
  [[nodiscard]] Axis axis() const;
};

/// Its origin is 0, unless the window is so narrow that the ticks would need many digits.
Window linear_window(const Rational& from, const Rational& to);

/// The knots and ends of the support inside the window; none if they are too many to tell apart.
std::vector<Rational> visible_knots(const Law& law, const Window& window);
std::vector<double> knot_coordinates(const Law& law, const Window& window);

}  // namespace paretosum::report
