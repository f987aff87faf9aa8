#include "crosscheck/binomial.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "paretosum/number.hpp"

namespace paretosum::crosscheck {
namespace {

TEST_CASE("binomial tails match the sum in rationals") {
  constexpr unsigned trials = 60;
  const Rational p(3, 16);
  Rational term = 1, below = 0;
  for (unsigned k = 0; k < trials; ++k) term *= 1 - p;
  for (unsigned k = 0; k <= trials; ++k) {
    CHECK(binomial_upper_tail(k, trials, p.get_d()) / Rational(1 - below).get_d() ==
          doctest::Approx(1).epsilon(1e-11));
    below += term;
    CHECK(binomial_lower_tail(k, trials, p.get_d()) / below.get_d() == doctest::Approx(1).epsilon(1e-11));
    term *= p / (1 - p) * (trials - k) / (k + 1);
  }
}

TEST_CASE("binomial tails at the extremes") {
  CHECK(binomial_upper_tail(1, 100, 0) == 0);
  CHECK(binomial_lower_tail(0, 100, 0) == 1);
  CHECK(binomial_lower_tail(99, 100, 1) == 0);
  CHECK(binomial_upper_tail(100, 100, 1) == 1);
  CHECK(binomial_lower_tail(0, 1'000'000'000'000, 3e-12) == doctest::Approx(std::exp(-3)));
  CHECK(binomial_upper_tail(500'000'001, 1'000'000'001, 0.5) == doctest::Approx(0.5).epsilon(1e-9));
}

}  // namespace
}  // namespace paretosum::crosscheck
