#include "report/chart/window.hpp"

#include <algorithm>
#include <cmath>

#include "crosscheck/landmarks.hpp"

namespace paretosum::report {

double Window::clamped_coordinate(const Rational& x) const { return coordinate(std::clamp(x, from, to)); }

Rational Window::between(const Rational& a, const Rational& b, double share) const {
  // Over a short stretch a log axis is linear, and doubles would be too coarse.
  if (!log || (b - a) * 1000 < a - origin) return a + (b - a) * Rational(share);
  return origin + Rational(std::exp(std::lerp(std::log(coordinate(a)), std::log(coordinate(b)), share)));
}

std::vector<Rational> Window::even_points(int count) const {
  std::vector<Rational> points{from};
  for (int i = 1; i < count; ++i) {
    points.push_back(log ? between(from, to, static_cast<double>(i) / count)
                         : Rational(from + (to - from) * i / count));
  }
  points.push_back(to);
  return points;
}

Axis Window::axis() const {
  std::string label = "x";
  if (origin != 0) label += (origin > 0 ? " \u2212 " : " + ") + to_string(Rational(abs(origin)));
  return {label, log, coordinate(from), coordinate(to)};
}

Window linear_window(const Rational& from, const Rational& to) {
  if ((to - from) * 1000 > abs(from)) return {from, to};
  return {from, to, crosscheck::shortest_decimal_between(from, to)};
}

std::vector<Rational> visible_knots(const Law& law, const Window& window) {
  constexpr int most_knots = 60;
  const Rational lower = law.lower_end();
  if (!law.is_bounded()) return window.holds(lower) ? std::vector{lower} : std::vector<Rational>{};
  const Rational width = law.tau().rational() - law.mu();
  const Integer first = std::max<Integer>(0, Integer((window.from - lower) / width));
  const Integer last = std::min<Integer>(law.n(), Integer((window.to - lower) / width));
  std::vector<Rational> knots;
  if (last - first > most_knots) return knots;
  for (Integer j = first; j <= last; ++j) {
    if (Rational knot = law.knot(j.get_ui()); window.holds(knot)) knots.push_back(std::move(knot));
  }
  return knots;
}

std::vector<double> knot_coordinates(const Law& law, const Window& window) {
  std::vector<double> coordinates;
  for (const Rational& knot : visible_knots(law, window)) {
    if (knot > law.lower_end() && Number(knot) < law.upper_end())
      coordinates.push_back(window.coordinate(knot));
  }
  return coordinates;
}

}  // namespace paretosum::report
