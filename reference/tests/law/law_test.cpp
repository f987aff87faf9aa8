#include "paretosum/law.hpp"

#include <doctest/doctest.h>

#include <array>
#include <utility>

#include "law/standard_law.hpp"

using namespace paretosum;

TEST_CASE("a law is read with its defaults, and n may have an exponent") {
  const Law law = parse_law({"censored", "1e6", "0.9", "", "", "10"});
  CHECK(law == Law(Model::censored, 1000000, Rational(9, 10), Rational(1), Rational(0), Rational(10)));
  CHECK(parse_law({"unbounded", "2", "1", "", "", ""}) ==
        parse_law({"unbounded", "2", "1", "1", "0", "inf"}));
  CHECK(parse_law({"unbounded", "2", "0.9", "", "", ""}, Inputs::binary64).alpha() == Rational(0.9));
}

TEST_CASE("the support, the knots and the standard law are exact") {
  const Law law = parse_law({"truncated", "5", "1.5", "0.001", "-3", "-1"});
  CHECK(law.lower_end() == -15);
  CHECK(law.upper_end() == Rational(-5));
  CHECK(law.knot(2) == -11);
  CHECK(detail::standardised(law).term.cell_width == 2000);
  CHECK_THROWS_AS(static_cast<void>(law.knot(6)), InputError);
}

TEST_CASE("a bad law's message names the value and what is allowed") {
  const std::array<std::pair<LawText, const char*>, 15> cases{{
      {{"capped", "2", "1", "", "", "3"},
       "unknown model 'capped': it must be truncated, censored or unbounded"},
      {{"censored", "0", "1", "", "", "3"}, "n must be a positive integer, not '0'"},
      {{"censored", "2.5", "1", "", "", "3"}, "n must be a positive integer, not '2.5'"},
      {{"censored", "inf", "1", "", "", "3"}, "n must be a positive integer, not 'inf'"},
      {{"censored", "", "1", "", "", "3"}, "n is missing"},
      {{"censored", "2", "-0.5", "", "", "3"}, "alpha must be a finite number greater than 0, not -0.5"},
      {{"censored", "2", "nan", "", "", "3"}, "alpha must be a finite number greater than 0, not 'nan'"},
      {{"censored", "2", "inf", "", "", "3"}, "alpha must be a finite number greater than 0, not inf"},
      {{"censored", "2", "1", "0", "", "3"}, "beta must be a finite number greater than 0, not 0"},
      {{"censored", "2", "1", "", "-inf", "3"}, "mu must be a finite number, not -inf"},
      {{"censored", "2", "1", "", "3", "3"}, "tau must be greater than mu = 3, not 3"},
      {{"censored", "2", "1", "", "", "-inf"}, "tau must be greater than mu = 0, not -inf"},
      {{"censored", "2", "1", "", "", ""}, "tau is missing"},
      {{"truncated", "2", "1", "", "", "inf"}, "choose the unbounded model"},
      {{"unbounded", "2", "1", "", "", "3"}, "tau is 3: leave tau out"},
  }};
  for (const auto& bad : cases) {
    for (const Inputs inputs : {Inputs::exact, Inputs::binary64}) {
      CHECK_THROWS_WITH_AS(parse_law(bad.first, inputs), doctest::Contains(bad.second), InputError);
    }
  }
  CHECK_THROWS_WITH(parse_law({"censored", "2", "1e-400", "", "", "3"}, Inputs::binary64),
                    doctest::Contains("rounded to binary64"));
}

TEST_CASE("a law past a limit is told from a bad one") {
  CHECK(parse_law({"unbounded", "1e12", "1", "", "", ""}).n() == 1000000000000);
  for (const char* n : {"1000000000001", "1e30", "1e100000"}) {
    CHECK_THROWS_AS(parse_law({"unbounded", n, "1", "", "", ""}), PastLimit);
  }
  CHECK_THROWS_WITH_AS(parse_law({"unbounded", "2", "1e-200000", "", "", ""}, Inputs::binary64),
                       doctest::Contains("alpha"), PastLimit);
  CHECK_THROWS_AS(Law(Model::unbounded, 2, Rational(Integer(1) << 2000000U), Rational(1), Rational(0)),
                  PastLimit);
}

TEST_CASE("names are read back, and an unknown one lists the choices") {
  for (int i = 0; i <= static_cast<int>(Quantity::cf_imag); ++i) {
    CHECK(parse_quantity(name(static_cast<Quantity>(i))) == static_cast<Quantity>(i));
  }
  CHECK(parse_quantity("cf-real") == Quantity::cf_real);
  CHECK(parse_quantity("tvar") == Quantity::tvar);
  CHECK(parse_method("auto") == Method::automatic);
  CHECK(parse_inputs("binary64") == Inputs::binary64);
  CHECK_THROWS_WITH_AS(parse_method("fft"),
                       "unknown method 'fft': it must be inversion, convolution, both or auto", InputError);
}
