#include "paretosum/testing.hpp"

#include <doctest/doctest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>

namespace {

/// Of the sf at x of one Lomax term with alpha = 1, which is 1 / (1 + x).
template <class Real>
paretosum::UlpComparison compare_sf(Real result, double x, double max_ulps = 0.5) {
  return within_ulps(result, max_ulps, paretosum::unbounded_sum<>(1, 1, 1, 0), paretosum::Quantity::sf, x);
}

}  // namespace

TEST_CASE("the error is measured from the true value, in ulps of the result's type") {
  const double third = 1.0 / 3;
  CHECK(compare_sf(third, 2).ulps == doctest::Approx(1.0 / 3));
  CHECK(compare_sf(std::nextafter(third, 1), 2).ulps == doctest::Approx(2.0 / 3));
  CHECK(compare_sf(std::nextafter(third, 0), 2).ulps == doctest::Approx(4.0 / 3));
  CHECK(compare_sf(1.0F / 3, 2).ulps == doctest::Approx(1.0 / 3));
  CHECK(compare_sf(boost::multiprecision::cpp_bin_float_50(1) / 3, 2).ulps == doctest::Approx(1.0 / 3));
  CHECK(compare_sf(third, 2));
  CHECK_FALSE(compare_sf(std::nextafter(third, 1), 2));
  CHECK(compare_sf(std::nextafter(third, 1), 2, 0.7));
}

TEST_CASE("just below a power of two, the smaller ulp counts") {
  CHECK(compare_sf(1.0, 1e-200));
  CHECK(compare_sf(std::nextafter(1.0, 0), 1e-200).ulps == doctest::Approx(1));
}

TEST_CASE("a result of the wrong kind fails any tolerance") {
  for (const double wrong : {std::nan(""), HUGE_VAL, -HUGE_VAL, 0.0, -1e-300}) {
    CAPTURE(wrong);
    CHECK_FALSE(compare_sf(wrong, 1e300, 1e300));
  }
  CHECK(compare_sf(0.0F, 1e300));
  CHECK(compare_sf(0, HUGE_VAL, 0));
  const paretosum::unbounded_sum<> law(2, 1, 1, 0);
  CHECK(within_ulps(HUGE_VAL, 0, law, paretosum::Quantity::quantile, 1));
  CHECK_FALSE(within_ulps(1e308, 1e300, law, paretosum::Quantity::quantile, 1));
}

TEST_CASE("a tolerance that would pass or fail everything is refused") {
  for (const double tolerance : {std::nan(""), HUGE_VAL, -1.0}) {
    CHECK_THROWS_AS(compare_sf(0.5, 1, tolerance), paretosum::InputError);
  }
}

TEST_CASE("the message has both values, the error and a command") {
  CHECK(doctest::toString(compare_sf(0.9090909090909, 0.1, 4)) ==
        "sf is off by 82.23 ulps, and 4 are allowed\n"
        "  result             9.0909090909089996e-01\n"
        "  correctly rounded  9.0909090909090906e-01\n"
        "  paretosum eval --model unbounded --n 1 --alpha 1 --beta 1 --mu 0 --inputs binary64 --digits 20 "
        "--quantity sf 0.1");
}
