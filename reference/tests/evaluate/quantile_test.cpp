#include <vector>

#include "helpers.hpp"

using namespace paretosum;
using namespace paretosum::testing;

namespace {

int calls_for_quantile(const char* law, const char* quantity, const char* p) {
  int calls = 0;
  const Evaluator evaluator = detail::Seam::intercepted(
      law_of(law), [&](const detail::MethodCall& /*call*/, Real& /*ball*/) { ++calls; });
  static_cast<void>(evaluator.evaluate(parse_quantity(quantity), parse_number(p)));
  return calls;
}

}  // namespace

TEST_CASE("quantiles and tvar match a separate floating-point program") {
  // That program inverted on two contours at two precisions, with MPFR.
  const char* law = "censored 10 0.9 1 0 10";
  CHECK(decimal_of(law, "quantile", "0.995", 30, Method::both) == "5.72322642512207623085669845252e+01");
  CHECK(decimal_of(law, "isf", "1e-8", 30, Method::both) == "9.45873702530914567369294324641e+01");
  CHECK(decimal_of(law, "tvar", "0.99", 30, Method::both) == "5.84088968499933774029855897862e+01");
  CHECK(decimal_of("unbounded 3 2 4 -1", "tvar", "0.99", 30, Method::both) ==
        "1.39995814756202756387130013004e+02");
}

TEST_CASE("quantiles keep their relative accuracy in far tails and beside 0") {
  // Near the lower end the cdf is (alpha t)^n / n!, and far out the sf is n t^-alpha.
  CHECK(decimal_of("unbounded 2 2", "quantile", "2e-3000", 10) == "1.000000000e-1500");
  CHECK(decimal_of("unbounded 3 2", "isf", "3e-3000", 10) == "1.000000000e+1500");
  CHECK(decimal_of("unbounded 1 0.001 1 1", "quantile", "0.999", 10) == "1.000000000e+3000");
  // With a huge alpha the terms are exponential, and the median of one is log(2) / alpha.
  CHECK(decimal_of("truncated 1 1e6000 1 0 1", "quantile", "0.5", 10, Method::convolution) ==
        "6.931471806e-6001");
  // The upper end is 0, and beside it the density of one term is 1/2.
  CHECK(decimal_of("truncated 2 1 1 -1 0", "isf", "1.25e-3001", 10) == "-1.000000000e-1500");
  // The quantile at 0.4 is 0, where the pdf is 2/75.
  CHECK(decimal_of("unbounded 2 1/2 1 -4", "quantile", "0.40000000000000000000000000000000000000000000000002",
                   10) == "7.500000000e-49");
  CHECK_THROWS_WITH_AS(value_of("unbounded 1 1e-9", "quantile", "0.5"), doctest::Contains("past the limit"),
                       NotCertified);
}

TEST_CASE("a quantile is found where the cdf climbs in steep steps") {
  const Evaluator evaluator(law_of("censored 4 0.1 1 0 1e12"));
  for (const Rational& p : {Rational(3, 4), Rational(771, 1000), Rational(97, 100), Rational(9995, 10000)}) {
    const Enclosure x = evaluator.enclose(Quantity::quantile, p, 100, Method::both);
    const auto cdf = [&](const Dyadic& end) {
      return ball_of(evaluator.enclose(Quantity::cdf, rational_of(end), 160));
    };
    CHECK(certainly_less(cdf(x.lower), Real(p, 200_bits)));
    CHECK(certainly_less(Real(p, 200_bits), cdf(x.upper)));
  }
}

TEST_CASE("a coarse tvar contains a fine one, where the bracket's width is the largest error") {
  const Evaluator evaluator(law_of("truncated 2 1 1 0 1"));
  for (long digits = 4; digits <= 24; digits += 2) {
    const Rational p = 1 - parse_number("1e-" + std::to_string(digits)).rational();
    const Real fine = ball_of(evaluator.enclose(Quantity::tvar, p, 160));
    for (long bits = 8; bits <= 64; bits += 8) {
      INFO(digits, " digits, ", bits, " bits");
      CHECK(ball_of(evaluator.enclose(Quantity::tvar, p, bits)).contains(fine));
    }
  }
}

TEST_CASE("a quantile takes at most ten calls to a method") {
  for (const char* law :
       {"censored 10 0.9 1 0 10", "truncated 10 0.9 1 0 10", "unbounded 10 0.9", "censored 1e9 0.9 1 0 10"}) {
    for (const char* quantity : {"quantile", "isf"}) {
      for (const char* p : {"0.4", "0.01", "1e-4"}) {
        INFO(std::string(law), " ", std::string(quantity), " ", std::string(p));
        CHECK(calls_for_quantile(law, quantity, p) <= 10);
      }
    }
  }
}
