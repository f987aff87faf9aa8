#include "ball/real.hpp"

#include <doctest/doctest.h>

using paretosum::operator""_bits;
using paretosum::Rational;
using paretosum::detail::Real;

TEST_CASE("a result has the larger precision of its operands") {
  const Real third = Real(1, 10_bits) / Real(3, 200_bits);
  CHECK(third.accurate_bits() >= 195);
  CHECK((third * 3).contains(Real(1, 2_bits)));
  CHECK(pow(Real(2, 10_bits), third).accurate_bits() >= 190);
}

TEST_CASE("a rational's ball contains it at any precision") {
  const Real coarse(Rational(9, 10), 4_bits);
  CHECK(coarse.contains(Real(Rational(9, 10), 400_bits)));
  CHECK_FALSE(coarse.contains(Real(2, 4_bits)));
}

TEST_CASE("the size of a value is estimated beyond the range of a double") {
  CHECK(ldexp(Real(3, 10_bits), -100000).log2_estimate() == doctest::Approx(-99998.415).epsilon(1e-8));
}
