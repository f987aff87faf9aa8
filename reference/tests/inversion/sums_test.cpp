#include <doctest/doctest.h>

#include "inversion/draws.hpp"
#include "inversion/hyperbola/fixed_vector.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

}  // namespace

TEST_CASE("a fixed-point dot product encloses the exact one, for any point of the balls") {
  for (int trial = 0; trial < trials(200); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const slong size = draws.integer(1, 40);
    const slong bits = draws.integer(2, 250);
    RealVector left(size);
    RealVector right(size);
    Real exact = Real::zero(900);
    Real largest = exact;
    for (slong k = 0; k < size; ++k) {
      const Real a = ldexp(Real(Rational(draws.fraction() - Rational(1, 5)), 600_bits), 70).midpoint();
      const Real b = ldexp(Real(draws.fraction(), 600_bits), -draws.integer(0, 30)).midpoint();
      exact += a * b;
      largest = max(largest, b);
      // Some entries are rounded more coarsely than the digits hold.
      arb_set(left[k], a.at(trial % 3 == 0 ? bits : 600).get());
      arb_set(right[k], b.at(trial % 3 == 1 ? bits : 600).get());
    }
    const Real dot = FixedVector(left[0], size, bits).dot(FixedVector(right[0], size, bits + 60), bits);
    CHECK(dot.contains(exact));
    CHECK(certainly_less(dot.radius(), ldexp(largest * size, 74 - bits)));
  }
}
