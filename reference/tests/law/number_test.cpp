#include "paretosum/number.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <string>

#include "law/mpfr_scope.hpp"
#include "law/rationals.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/limits.hpp"
#include "support/trials.hpp"

using namespace paretosum;

TEST_CASE("numbers are read exactly") {
  CHECK(parse_number("0.9") == Rational(9, 10));
  CHECK(parse_number("-1/3") == Rational(-1, 3));
  CHECK(parse_number("+2/4") == Rational(1, 2));
  CHECK(parse_number("010") == Rational(10));
  CHECK(parse_number(".5E1") == Rational(5));
  CHECK(parse_number("5.") == Rational(5));
  CHECK(parse_number("25e-3") == Rational(1, 40));
  CHECK(parse_number("0x1.8p+1") == Rational(3));
  CHECK(parse_number("-0X.Ep-1") == Rational(-7, 16));
  CHECK(parse_number("-0") == Number());
  CHECK(parse_number("Inf") == Number::infinity());
  CHECK(parse_number("-infinity") == Number::infinity(-1));
}

TEST_CASE("what is not a number is named in the error") {
  for (const char* text : {"", "nan", "-", ".", "1e", "e5", "1/0", "1/", "1/-2", "1/2/3", "1,5", "1 ", "0x",
                           "--1", "1e5.0", "infx", "1e999999999x"}) {
    CAPTURE(text);
    CHECK_THROWS_WITH_AS(parse_number(text),
                         doctest::Contains(('\'' + std::string(text) + "' is not").c_str()), InputError);
  }
  CHECK_THROWS_WITH(parse_number("\x1b[2J"), doctest::Contains("'?[2J'"));
  CHECK_THROWS_AS(Number::from_double(std::nan("")), InputError);
}

TEST_CASE("exponents and lengths are taken up to their limits, and no further") {
  CHECK(parse_number("1e100000").rational() * parse_number("1e-100000").rational() == 1);
  CHECK(parse_number(std::string(limits::number_length, '1')).sign() == 1);
  for (const char* text : {"1e100001", "1e-100001", "0x1p400001", "1e99999999999999999999999999"}) {
    CHECK_THROWS_WITH_AS(parse_number(text), doctest::Contains("past the limit"), PastLimit);
  }
  CHECK_THROWS_AS(parse_number(std::string(limits::number_length + 1, '1')), PastLimit);
}

TEST_CASE("infinities are ordered beyond every rational") {
  CHECK(Number::infinity(-1) < parse_number("-1e300"));
  CHECK(parse_number("1e300") < Number::infinity());
  CHECK(Number::infinity(-1) < Number::infinity());
  CHECK(Number::infinity() != Rational(1));
}

TEST_CASE("a number's text is short and exact") {
  for (const char* text :
       {"0", "0.9", "-1/3", "1000000", "1e-300", "1.25e+20", "0.0001", "-12.5", "inf", "-inf"}) {
    CHECK(to_string(parse_number(text)) == text);
  }
  CHECK(shortest_decimal(0.1) == "0.1");
  CHECK(shortest_decimal(1e5) == "100000");
  CHECK(shortest_decimal(-1e-5) == "-1e-05");
  CHECK(shortest_decimal(5e-324) == "5e-324");
}

TEST_CASE("any double survives each of its texts") {
  for (int trial = 0; trial < testing::trials(300); ++trial) {
    testing::Draws draws(trial);
    const double value = std::ldexp(draws.uniform() - 0.5, static_cast<int>(draws.integer(-1080, 1024)));
    CAPTURE(value);
    CHECK(parse_number(to_string(Number::from_double(value))) == Number::from_double(value));
    CHECK(nearest_double(parse_number(shortest_decimal(value))) == value);
  }
}

TEST_CASE("the nearest double takes ties to even, and rounds subnormals once") {
  CHECK(nearest_double(parse_number("9007199254740993")) == 0x1p53);
  CHECK(nearest_double(parse_number("9007199254740995")) == 0x1p53 + 4);
  CHECK(nearest_double(parse_number("0x1p-1075")) == 0);
  CHECK(nearest_double(parse_number("0x1.00000000000000000001p-1075")) == 0x1p-1074);
  CHECK(nearest_double(parse_number("0x2.80000000000000000001p-1074")) == 3 * 0x1p-1074);
  CHECK(nearest_double(parse_number("0x2.8p-1074")) == 2 * 0x1p-1074);
  CHECK(nearest_double(parse_number("0x1.fffffffffffff7ffp1023")) == std::numeric_limits<double>::max());
  CHECK(std::isinf(nearest_double(parse_number("0x1.fffffffffffff8p1023"))));
}

TEST_CASE("a format without subnormals underflows to 0 or to its least normal number") {
  detail::Float result(2);
  const BinaryFormat format{24, -125, 128, false};
  round_number(result.get(), format, parse_number("0x1.1p-127"));
  CHECK(mpfr_get_d(result.get(), MPFR_RNDN) == 0x1p-126);
  round_number(result.get(), format, parse_number("0x1p-128"));
  CHECK(mpfr_zero_p(result.get()) != 0);
}

TEST_CASE("a power is rational just where both roots are whole") {
  using detail::rational_power;
  CHECK(rational_power(Rational(4, 9), Rational(-3, 2)) == Rational(27, 8));
  CHECK(rational_power(1024, Rational(1, 10)) == 2);
  CHECK(rational_power(1, Rational(1, 1000000)) == 1);
  CHECK_FALSE(rational_power(Rational(4, 7), Rational(1, 2)));
  CHECK_FALSE(rational_power(2, 1000000000));
}
