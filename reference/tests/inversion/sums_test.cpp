#include <doctest/doctest.h>

#include "inversion/draws.hpp"
#include "inversion/fixed_vector.hpp"
#include "inversion/path/binomial_tail.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

Complex plain_tail(std::uint64_t n, std::uint64_t first, const Complex& x, const Complex& y) {
  Complex sum = Complex::zero(x.precision());
  for (std::uint64_t i = first; i <= n; ++i) sum += pow(x, i) * pow(y, n - i) * binomial(n, i, x.precision());
  return sum;
}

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

TEST_CASE("a binomial tail that stops early encloses the whole tail") {
  for (int trial = 0; trial < trials(100); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const auto n = static_cast<std::uint64_t>(draws.integer(2, 90));
    const auto first = static_cast<std::uint64_t>(draws.integer(1, static_cast<long>(n)));
    const slong bits = draws.integer(2, 40);
    const double size = draws.uniform() * static_cast<double>(first) / static_cast<double>(n) + 1e-3;
    const Real jump(trial % 2 == 0 ? 1e-40 : size / 4, 400_bits);
    const Complex x(Real(trial % 4 < 2 ? size : -size, 400_bits), jump);
    const Complex y(Real(1, 400_bits), -jump);
    const Complex truth = plain_tail(n, first, x, y);
    const Real lead = abs(pow(x, first) * pow(y, n - first)) * binomial(n, first, 64);

    BinomialTail tail(n, first);
    const Complex sum = tail.sum(x, y, bits);
    CHECK(sum.overlaps(truth));
    CHECK(certainly_less(sum.radius(), ldexp(lead, 4 - bits)));
    const Real imaginary = tail.imaginary_sum(x, y, bits);
    CHECK(imaginary.overlaps(truth.imag()));
    CHECK(certainly_less(imaginary.radius(), ldexp(lead * jump / abs(x) * n, 4 - bits)));
  }
}

TEST_CASE("Chernoff's bound on a binomial tail holds, and is tight, on both sides of the mode") {
  const Real x(0.25, 200_bits);
  const Real y(0.5, 200_bits);
  for (const std::uint64_t first : {1, 10, 20, 21, 45, 60}) {
    CAPTURE(first);
    const Real truth = log(plain_tail(60, first, Complex(x), Complex(y)).real());
    const Real bound = BinomialTail(60, first).log_bound(log(x), log(y));
    CHECK_FALSE(certainly_less(bound, truth));
    CHECK(certainly_less(bound, truth + 3));
  }
}
