#include "table/spec/point_list.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "batch/auto_points.hpp"
#include "batch/decimal.hpp"
#include "batch/spelling.hpp"
#include "support/trials.hpp"
#include "table/format/layouts.hpp"

using namespace paretosum;
using namespace paretosum::batch;
using namespace paretosum::table;

namespace {

std::vector<std::string> texts_of(const PointList& points) {
  std::vector<std::string> texts;
  for (std::uint64_t i = 0; i < points.size(); ++i) texts.push_back(points.text(i));
  return texts;
}

bool holds(const std::vector<double>& points, double x) { return std::ranges::count(points, x) == 1; }

double any_finite_double(testing::Draws& draws) {
  return std::bit_cast<double>(draws.integer(0, 0x7fefffffffffffff)) * (draws.integer(0, 1) == 0 ? 1 : -1);
}

}  // namespace

TEST_CASE("ranges hold both ends, and short decimals between") {
  using Texts = std::vector<std::string>;
  CHECK(texts_of(PointList(1, -1, 5, false, Inputs::exact)) == Texts{"1", "0.5", "0", "-0.5", "-1"});
  CHECK(texts_of(PointList(0, 1, 4, false, Inputs::binary64)) ==
        Texts{"0", "0.333333333333333", "0.666666666666667", "1"});
  CHECK(texts_of(PointList(1, 100, 5, true, Inputs::exact)) ==
        Texts{"1", "3.16227766016838", "10", "31.6227766016838", "100"});
  CHECK(texts_of(PointList(Rational(1, 3), 1, 2, true, Inputs::exact)) == Texts{"1/3", "1"});
}

TEST_CASE("a narrow range gets the digits that keep its points apart") {
  const Rational from = power_of_ten(30);
  for (const bool logarithmic : {false, true}) {
    const PointList points(from, from + 1, 11, logarithmic, Inputs::exact);
    CHECK(parse_number(points.text(3)).rational() == from + Rational(3, 10));
  }
}

TEST_CASE("the decimal exponent is exact beside powers of ten") {
  for (const long k : {-400, -1, 0, 1, 22, 400}) {
    CHECK(decimal_exponent(power_of_ten(k)) == k);
    CHECK(decimal_exponent(-power_of_ten(k) + power_of_ten(k - 50)) == k - 1);
  }
}

TEST_CASE("a portable spelling is always a decimal of the same double") {
  for (int trial = 0; trial < testing::trials(3000); ++trial) {
    testing::Draws draws(trial);
    const double value = trial % 2 == 0 ? any_finite_double(draws) : 100 * draws.uniform();
    REQUIRE(nearest_double(parse_number(portable_spelling(value))) == value);
  }
  for (const double value : {0.0, 5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 1e23}) {
    CHECK(nearest_double(parse_number(portable_spelling(value))) == value);
  }
}

TEST_CASE("what pandas cannot read is not portable") {
  CHECK(is_portable("0.9"));
  CHECK(is_portable("-1e-5"));
  CHECK_FALSE(is_portable("1/3"));
  CHECK_FALSE(is_portable("0x1p-1"));
  // pandas counts the leading zeros among its 17 digits.
  CHECK_FALSE(is_portable("0.30000000000000004"));
  CHECK(portable_spelling(0.1 + 0.2) == "3.0000000000000004e-01");
}

TEST_CASE("hex floats are exact") {
  CHECK(hex_float(3) == "0x1.8p+1");
  CHECK(hex_float(-1) == "-0x1p+0");
  CHECK(hex_float(5e-324) == "0x0.0000000000001p-1022");
  CHECK(hex_float(-HUGE_VAL) == "-HUGE_VAL");
  for (int trial = 0; trial < testing::trials(500); ++trial) {
    testing::Draws draws(trial);
    const double value = any_finite_double(draws);
    REQUIRE(std::strtod(hex_float(value).c_str(), nullptr) == value);
  }
}

TEST_CASE("auto points hold each knot with its neighbours, the body, and points outside") {
  const Evaluator evaluator(parse_law({"censored", "4", "0.9", "1", "1", "10"}, Inputs::binary64));
  const std::vector<double> points = auto_points(evaluator, Quantity::cdf);
  CHECK(std::ranges::is_sorted(points));
  for (const double knot : {4, 13, 22, 31, 40}) {
    CHECK(holds(points, knot));
    CHECK(holds(points, std::nextafter(knot, 0)));
    CHECK(holds(points, std::nextafter(knot, 100)));
  }
  CHECK(points.front() < 3);
  CHECK(points.back() > 41);
  const double median = evaluator.evaluate(Quantity::quantile, Rational(1, 2)).binary64;
  CHECK(std::ranges::any_of(points, [&](double x) { return std::abs(x - median) < 1e-3; }));
}

TEST_CASE("auto points reach subnormal values, and values that underflow, in both tails") {
  for (const LawText& text :
       {LawText{"truncated", "30", "2.5", "1", "0", "10"}, LawText{"unbounded", "3", "2", "1", "0", ""}}) {
    const Evaluator evaluator(parse_law(text));
    const std::vector<double> points = auto_points(evaluator, Quantity::sf, 2);
    for (const Quantity tail : {Quantity::cdf, Quantity::sf}) {
      std::vector<Value> values;
      values.reserve(points.size());
      for (const double x : points) values.push_back(evaluator.evaluate(tail, Rational(x), {.digits = 5}));
      CHECK(std::ranges::any_of(values, [](const Value& v) { return v.binary64 == 0 && v.decimal != "0"; }));
      CHECK(
          std::ranges::any_of(values, [](const Value& v) { return v.binary64 > 0 && v.binary64 < 1e-308; }));
    }
  }
}

TEST_CASE("auto points stay few for a billion terms") {
  const Law law = parse_law({"censored", "1e9", "0.9", "1", "0", "10"});
  std::vector<Number> probed;
  for (std::size_t i = 0; i < auto_probes(law).size(); ++i)
    probed.emplace_back(Rational(2'710'000'005 + 9999 * i));
  CHECK(auto_points(law, Quantity::cdf, Inputs::binary64, probed).size() < 100);
}

TEST_CASE("auto points of a random count hold its atoms, and the knots of its first terms") {
  const Law law(Model::censored, Count::poisson(Rational(2)), Rational(1), Rational(1), Rational(7),
                Rational(10), Rational(2));
  const std::vector<Rational> points = auto_points(law, Quantity::pdf, Inputs::binary64, {});
  for (const double knot : {0, 5, 8, 10, 13, 15, 16, 24}) {
    for (const double x : {std::nextafter(knot, -1), knot, std::nextafter(knot, 100)})
      CHECK(std::ranges::count(points, Rational(x)) == 1);
  }
  for (const Quantity quantity : {Quantity::quantile, Quantity::isf}) {
    const double edge = quantity == Quantity::isf ? 1 - std::exp(-2) : std::exp(-2);
    const std::vector<Rational> probabilities = auto_points(law, quantity, Inputs::exact, {});
    const auto above = std::ranges::upper_bound(probabilities, Rational(edge));
    CHECK(*above - *(above - 1) < power_of_ten(-12));
  }
}

TEST_CASE("a sum that is 0 for sure has auto points at 0 and on both sides") {
  const Evaluator evaluator(
      Law(Model::censored, Count::poisson(Rational(0)), Rational(1), Rational(1), Rational(1), Rational(3)));
  const std::vector<double> points = auto_points(evaluator, Quantity::cdf);
  CHECK((holds(points, 0) && points.front() < 0 && points.back() > 0));
  CHECK(holds(auto_points(evaluator, Quantity::quantile), 0.5));
}

TEST_CASE("auto probabilities lie from 0 to 1, and on both sides of the atom's edge") {
  // The atom's mass is 1/16.
  const Law law = parse_law({"censored", "2", "1", "1", "0", "3"});
  const std::vector<Rational> points = auto_points(law, Quantity::quantile, Inputs::exact, {});
  CHECK(points.front() == 0);
  CHECK(points.back() == 1);
  const auto above = std::ranges::upper_bound(points, Rational(15, 16));
  CHECK(*above - *(above - 1) < power_of_ten(-12));
}
