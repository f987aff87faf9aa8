#include "convolution/delay/panel/packed_function.hpp"

#include "convolution/random_cases.hpp"

namespace paretosum::testing {
namespace {

using detail::delay::Bound;
using detail::delay::PackedFunction;
using detail::delay::PanelFunction;

constexpr slong exact_enough = 2000;

/// An enclosure, with a function that it encloses: the polynomial plus a constant as large as the error.
struct Enclosed {
  PanelFunction polynomial;
  long offset = 0;

  explicit Enclosed(Draws& draws) : offset(draws.integer(0, 1) * draws.integer(-50, 50)) {
    polynomial.exponent = draws.integer(-8, 8);
    const long longest = draws.integer(0, 450);
    for (long m = draws.integer(1, 12); m > 0; --m) {
      polynomial.append() =
          (Integer(draws.integer(-100000, 100000)) << draws.integer(0, longest)) + draws.integer(-9, 9);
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

/// Checks that the function is enclosed, within its inherited error and so many units.
void check_enclosed(const PanelFunction& polynomial, const Rational& s, const Real& function, long inherited,
                    long units) {
  const Real claimed = claimed_at(polynomial, s);
  CHECK(claimed.overlaps(function));
  CHECK(claimed.radius().estimate() <=
        1.001 * (static_cast<double>(inherited) + std::ldexp(units, static_cast<int>(polynomial.exponent))));
}

Rational random_s(Draws& draws) { return fraction_of(draws.integer(-7, 7), 7); }

TEST_CASE("a polynomial's value contains the function that it encloses, and little more") {
  for (int trial = 0; trial < trials(300); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Enclosed given(draws);
    const Rational s = random_s(draws);
    const Real value = PackedFunction(given.polynomial).at(s.get_num(), s.get_den(), {});
    CHECK(value.overlaps(given.function(s)));
    CHECK(certainly_less(value.radius(),
                         ldexp(Real(25, 60_bits), given.polynomial.exponent) + 3 * std::abs(given.offset)));
  }
}

TEST_CASE("a polynomial claims nothing outside its panel") {
  Draws draws(0);
  CHECK_FALSE(PackedFunction(Enclosed(draws).polynomial).at(1001, 1000, {}).is_finite());
}

TEST_CASE("a change of unit, a difference and a weighted sum each add only a few units of error") {
  for (int trial = 0; trial < trials(300); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Enclosed first(draws);
    const Enclosed second(draws);
    const Rational s = random_s(draws);

    PanelFunction rescaled = first.polynomial;
    rescaled.rescale(draws.integer(-12, 20));
    check_enclosed(rescaled, s, first.function(s), std::abs(first.offset), 12);

    PanelFunction difference = first.polynomial;
    difference.subtract(second.polynomial);
    check_enclosed(difference, s, first.function(s) - second.function(s),
                   std::abs(first.offset) + std::abs(second.offset), 12);
    CHECK(difference.exponent <= 8);

    const Rational weight =
        trial % 2 == 0 ? Rational(draws.integer(1, 1000)) : draws.log_uniform(1e-60, 1000);
    PanelFunction sum = first.polynomial;
    sum.add_multiple(Real(weight, exact_enough), second.polynomial);
    const Real exact_sum = first.function(s) + Real(weight, exact_enough) * second.function(s);
    check_enclosed(sum, s, exact_sum,
                   std::abs(first.offset) + std::lround(weight.get_d() + 1) * std::abs(second.offset), 25);
    CHECK(sum.exponent <= 18);

    PanelFunction roughly_weighted = first.polynomial;
    roughly_weighted.add_multiple(Real(weight, draws.integer(2, 30)), second.polynomial);
    CHECK(claimed_at(roughly_weighted, s).overlaps(exact_sum));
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
    CHECK(claimed_at(line, s).radius().estimate() <=
          std::ldexp(Rational(constant - slope).get_d(), static_cast<int>(4 - bits)));
  }
}

}  // namespace
}  // namespace paretosum::testing
