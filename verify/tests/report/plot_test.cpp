#include "report/plot/plot.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "report/plot/curve.hpp"

namespace paretosum::report {
namespace {

Law plotted_law(const char* model, const char* n, const char* tau = "10", const char* mu = "0") {
  return parse_law({model, n, "0.9", "1", mu, tau});
}

const Series& series_named(const Chart& chart, std::string_view start) {
  const auto found = std::find_if(chart.series.begin(), chart.series.end(),
                                  [&](const Series& series) { return series.label.starts_with(start); });
  REQUIRE(found != chart.series.end());
  return *found;
}

double area_under(const Series& series) {
  double area = 0;
  for (std::size_t i = 1; i < series.points.size(); ++i) {
    const Point &a = series.points[i - 1], &b = series.points[i];
    if (std::isfinite(a.y + b.y)) area += (b.x - a.x) * (a.y + b.y) / 2;
  }
  return area;
}

TEST_CASE("a curve has a vertex at each knot, and breaks at each jump") {
  const Curve curve = trace({Evaluator(plotted_law("censored", "3"))}, {.window = {-1, 31}});
  for (const double knot : {0, 10, 20, 30}) {
    CHECK(std::any_of(curve.line.begin(), curve.line.end(),
                      [&](const Point& point) { return point.x == knot; }));
  }
  CHECK(std::count_if(curve.line.begin(), curve.line.end(),
                      [](const Point& point) { return std::isnan(point.y); }) == 2);
  // Two censored terms and one at its least value: 3 q^2 alpha.
  REQUIRE(curve.jumps.size() == 6);
  CHECK(curve.jumps[0].x == 20);
  CHECK(curve.jumps[1].y - curve.jumps[0].y == doctest::Approx(3 * std::pow(11, -1.8) * 0.9));
  CHECK(curve.jumps[4].y == 0);
}

TEST_CASE("the pdf, its histogram and its components all have the right mass") {
  const Chart chart = plot_chart({.laws = {plotted_law("censored", "2")},
                                  .histogram = true,
                                  .components = true,
                                  .simulation = {.samples = 200'000}});
  const double q = std::pow(11, -0.9);
  CHECK(area_under(series_named(chart, "censored")) == doctest::Approx(1 - q * q).epsilon(1e-3));
  // A tenth of each bar is left blank.
  CHECK(area_under(series_named(chart, "Monte Carlo")) / 0.9 == doctest::Approx(1 - q * q).epsilon(1e-3));
  CHECK(area_under(series_named(chart, "k = 1, weight 0.204")) ==
        doctest::Approx(2 * q * (1 - q)).epsilon(1e-3));
  CHECK(area_under(series_named(chart, "k = 2, weight 0.782")) ==
        doctest::Approx((1 - q) * (1 - q)).epsilon(1e-3));
  CHECK(series_named(chart, "atom, mass 0.0134").points.at(0).x == 20);
}

TEST_CASE("the pdf of a layer, its histogram and its atoms add up") {
  const Law law(Model::censored, Count::binomial(Rational(2), Rational(1, 2)), Rational(1), Rational(1),
                Rational(0), Rational(3), Rational(1));
  const Chart chart = plot_chart({.laws = {law}, .histogram = true, .simulation = {.samples = 200'000}});
  // A term is 0 with probability 3/4, and 2 with probability 1/8.
  const double continuous = 1 - 49.0 / 64;
  CHECK(area_under(series_named(chart, "censored")) == doctest::Approx(continuous).epsilon(1e-3));
  CHECK(area_under(series_named(chart, "Monte Carlo")) / 0.9 == doctest::Approx(continuous).epsilon(5e-3));
  CHECK(series_named(chart, "atoms, masses up to 0.56").points.size() == 3);
}

TEST_CASE("quantiles are drawn against the probability") {
  const Chart chart = plot_chart(
      {.laws = {parse_law({"censored", "1", "1", "1", "0", "9"})}, .quantity = Quantity::quantile});
  CHECK((chart.x.low == 0.0 && chart.x.high == 1.0));
  const Series& curve = series_named(chart, "censored");
  CHECK(curve.points.size() > 40);
  for (const Point& point : curve.points) {
    if (point.x < 0.9) CHECK(point.y == doctest::Approx(point.x / (1 - point.x)));
  }
}

TEST_CASE("a narrow peak after a knot is found in a wide cell") {
  const Law law = parse_law({"censored", "3", "0.1", "1", "0", "1e6"});
  const Curve curve = trace({Evaluator(law)}, {.window = {500'000, 1'500'000}});
  double peak = 0;
  for (const Point& point : curve.line) peak = std::max(peak, point.y);
  CHECK(peak >= Evaluator(law).evaluate(Quantity::pdf, Rational(1'000'001)).binary64 * 0.99);
}

TEST_CASE("a huge mu is taken off the axis") {
  const Chart chart = plot_chart({.laws = {plotted_law("truncated", "2", "100000000000000000010", "1e20")}});
  CHECK(chart.x.label.starts_with("x \u2212 2"));
  CHECK(area_under(series_named(chart, "truncated")) == doctest::Approx(1).epsilon(1e-3));
}

}  // namespace
}  // namespace paretosum::report
