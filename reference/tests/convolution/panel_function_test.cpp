#include "convolution/delay/panel/panel_function.hpp"

#include "convolution/random_cases.hpp"

namespace paretosum::testing {
namespace {

using detail::delay::Bound;
using detail::delay::PanelFunction;

constexpr slong exact_enough = 2000;

/// An enclosure, with a function that it encloses: the polynomial plus a constant as large as the error.
struct Enclosed {
  PanelFunction polynomial;
  long offset = 0;

  explicit Enclosed(Draws& draws) : offset(draws.integer(0, 1) * draws.integer(-50, 50)) {
    polynomial.exponent = draws.integer(-8, 8);
    for (long m = draws.integer(1, 12); m > 0; --m) {
      polynomial.append() =
          (Integer(draws.integer(-100000, 100000)) << draws.integer(0, 150)) + draws.integer(-9, 9);
    }
    polynomial.errors.assign(1, Bound(std::abs(offset), 0));
  }

  [[nodiscard]] Real function(const Rational& s) const {
    Rational sum = 0;
    for (std::size_t m = polynomial.size(); m-- > 0;) sum = sum * s + polynomial[m];
    return ldexp(Real(sum, exact_enough), polynomial.exponent) + offset;
  }
};

/// The stored polynomial's exact value and its stated error, without the slack that evaluation adds.
Real claimed_at(const PanelFunction& polynomial, const Rational& s) {
  Rational sum = 0;
  for (std::size_t m = polynomial.size(); m-- > 0;) sum = sum * s + polynomial[m];
  Real value = ldexp(Real(sum, exact_enough), polynomial.exponent);
  arb_add_error_mag(value.get(), polynomial.largest_error().get());
  return value;
}

Rational random_s(Draws& draws) { return fraction_of(draws.integer(-7, 7), 7); }

TEST_CASE("a polynomial's value contains the function that it encloses, and little more") {
  for (int trial = 0; trial < trials(300); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Enclosed given(draws);
    const Rational s = random_s(draws);
    const Real value = given.polynomial.at(s.get_num(), s.get_den(), {});
    CHECK(value.overlaps(given.function(s)));
    CHECK(certainly_less(value.radius(), ldexp(Real(25, 60_bits), given.polynomial.exponent) + 51));
  }
}

TEST_CASE("a polynomial claims nothing outside its panel") {
  Draws draws(0);
  CHECK_FALSE(Enclosed(draws).polynomial.at(1001, 1000, {}).is_finite());
}

TEST_CASE("a change of unit, a sum and a compaction each keep the function enclosed") {
  for (int trial = 0; trial < trials(300); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Enclosed first(draws);
    const Enclosed second(draws);
    const Rational s = random_s(draws);

    PanelFunction rescaled = first.polynomial;
    rescaled.rescale(draws.integer(-12, 20));
    CHECK(claimed_at(rescaled, s).overlaps(first.function(s)));

    const long weight = trial % 2 == 0 ? -1 : draws.integer(1, 1000);
    PanelFunction sum = first.polynomial;
    sum.add_multiple(weight, second.polynomial);
    const Real exact_sum = first.function(s) + weight * second.function(s);
    CHECK(claimed_at(sum, s).overlaps(exact_sum));
    sum.compact();
    CHECK(claimed_at(sum, s).overlaps(exact_sum));
  }
}

TEST_CASE("a line made from balls encloses every line in them") {
  for (int trial = 0; trial < trials(100); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const slong bits = draws.integer(2, 30);
    const Rational constant = draws.log_uniform(1e-3, 1e3);
    const Rational slope = -draws.log_uniform(1e-3, 1e3);
    const Rational s = random_s(draws);
    const PanelFunction line(Real(constant, bits), Real(slope, bits), 2);
    CHECK(claimed_at(line, s).overlaps(Real(Rational(constant + slope * s), exact_enough)));
  }
}

}  // namespace
}  // namespace paretosum::testing
