#include "report/chart/window.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "crosscheck/landmarks.hpp"
#include "law/rationals.hpp"

namespace paretosum::report {
namespace {

constexpr int most_knots = 60;

/// Adds start + j step for j from 0 to `most`, where the window holds it, unless those are too many.
void add_steps(std::set<Rational>& knots, const Rational& start, const Rational& step, const Rational& most,
               const Window& window) {
  const Integer first = step == 0 ? 0 : std::max<Integer>(0, Integer((window.from - start) / step));
  const Integer last = step == 0 ? 0 : std::min(Integer(most), Integer((window.to - start) / step));
  if (last - first > most_knots) return;
  for (Integer j = first; j <= last; ++j) {
    if (const Rational knot = start + j * step; window.holds(knot)) knots.insert(knot);
  }
}

}  // namespace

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
  const Rational least = law.least_term(),
                 most_terms = detail::whole(law.count().most().value_or(limits::terms));
  const Rational width = law.is_bounded() ? Rational(law.largest_term().rational() - least) : Rational(0);
  std::set<Rational> knots;
  if (law.count().is_fixed() || least == 0) {
    add_steps(knots, law.lower_end(), width, most_terms, window);
    return {knots.begin(), knots.end()};
  }
  // k terms, of which j are the largest, start at k least + j width.
  const bool has_few = window.to < least * most_knots || most_terms <= most_knots;
  for (int k = 0; has_few && k <= most_knots && k <= most_terms; ++k)
    add_steps(knots, k * least, width, k, window);
  if (!has_few || knots.size() > most_knots) {
    knots.clear();  // only those at which the density may jump
    const Rational step = law.is_bounded() ? least + width : Rational(0);
    add_steps(knots, 0, step, most_terms, window);
    add_steps(knots, least, step, most_terms - 1, window);
  }
  return {knots.begin(), knots.end()};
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
