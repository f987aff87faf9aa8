#include "ball/real.hpp"

#include <doctest/doctest.h>

using paretosum::Rational;
using paretosum::detail::Real;

TEST_CASE("a result has the larger precision of its operands") {
  const Real third = Real(1, 10) / Real(3, 200);
  CHECK(third.accurate_bits() >= 195);
  CHECK((third * 3).contains(Real(1, 2)));
  CHECK(pow(Real(2, 10), third).accurate_bits() >= 190);
}

TEST_CASE("a rational's ball contains it at any precision") {
  const Real coarse(Rational(9, 10), 4);
  CHECK(coarse.contains(Real(Rational(9, 10), 400)));
  CHECK_FALSE(coarse.contains(Real(2, 4)));
}

TEST_CASE("the size of a value is estimated beyond the range of a double") {
  CHECK(ldexp(Real(3, 10), -100000).log2_estimate() == doctest::Approx(-99998.415).epsilon(1e-8));
}
