#include "paretosum/describe.hpp"

#include "helpers.hpp"
#include "law/mpfr_scope.hpp"

using namespace paretosum;
using namespace paretosum::testing;

namespace {

std::string statistic_text(const char* law, Statistic which, int digits) {
  const auto value = statistic(law_of(law), which, {.digits = digits});
  return value ? value->decimal : "undefined";
}

/// mean, variance, skewness and kurtosis.
std::string moments_text(const char* law, int digits) {
  return statistic_text(law, Statistic::mean, digits) + ' ' +
         statistic_text(law, Statistic::variance, digits) + ' ' +
         statistic_text(law, Statistic::skewness, digits) + ' ' +
         statistic_text(law, Statistic::kurtosis, digits);
}

}  // namespace

TEST_CASE("moments match numerical integration, with logarithms and through cancellation") {
  // From mpmath's quad of the central moments, at 120 digits.
  CHECK(moments_text("censored 10 0.9 1 0 10", 15) ==
        "2.70981615210141e+01 1.08387146036285e+02 4.21686902209507e-01 3.03366170237431e+00");
  CHECK(moments_text("truncated 5 1 2 -1 7", 15) ==
        "5.11797390542625e+00 1.90534251881177e+01 5.32821009628372e-01 3.11311986447574e+00");
  CHECK(moments_text("censored 3 2 1 1 100", 15) ==
        "5.97000000000000e+00 1.87507211159285e+01 9.34072858045444e+00 1.54073436406070e+02");
  CHECK(moments_text("truncated 2 3 1 0 10", 15) ==
        "9.77443609022556e-01 1.02606139408672e+00 3.09496931218436e+00 1.80477948398059e+01");
  CHECK(moments_text("censored 7 4 1 0 10", 15) ==
        "2.33158026546456e+00 1.50237872450091e+00 1.90024389626542e+00 1.02606051411777e+01");
  CHECK(moments_text("truncated 7 2.00000000000000000001 1 0 10", 15) ==
        "5.83333333333333e+00 1.03225104898926e+01 1.24404613103159e+00 4.98509951871351e+00");
  CHECK(moments_text("truncated 1e9 0.001 1 0 1e-9", 15) ==
        "4.99999999916583e-01 8.33333333333333e-11 1.09654055957707e-14 2.99999999880000e+00");
  CHECK(moments_text("censored 6 0.001 1 0 1e-9", 15) ==
        "5.99999999999700e-09 1.99999999949800e-30 -5.30330085982347e+05 3.00000000102300e+11");
}

TEST_CASE("a divergent moment is infinite, or undefined") {
  CHECK(moments_text("unbounded 3 1", 2) == "inf undefined undefined undefined");
  CHECK(moments_text("unbounded 3 2", 2) == "3.0e+00 inf undefined undefined");
  CHECK(moments_text("unbounded 4 3", 2) == "2.0e+00 3.0e+00 inf inf");
  CHECK(moments_text("unbounded 2 4", 2) == "6.7e-01 4.4e-01 5.0e+00 inf");
  detail::Float result(2);
  round_statistic(result.get(), binary64_format, law_of("unbounded 3 1"), Statistic::variance);
  CHECK(mpfr_nan_p(result.get()) != 0);
}

TEST_CASE("moments and weights that are 0 or a tie terminate") {
  CHECK(statistic_text("censored 3 1/2 1 -2 1", Statistic::mean, 30) == "0");
  CHECK(statistic_text("unbounded 1 3", Statistic::variance, 1) == "8e-01");
  CHECK(statistic_text("unbounded 3 3", Statistic::standard_deviation, 1) == "2e+00");
  CHECK(statistic_text("unbounded 32 4", Statistic::skewness, 2) == "1.2e+00");
  CHECK(statistic_text("unbounded 8 5", Statistic::excess_kurtosis, 2) == "8.8e+00");
  CHECK(statistic_text("censored 6 1/2 1 0 1", Statistic::atom, 2) == "1.2e-01");
  CHECK(mixture_weight(law_of("censored 3 1 1 0 1"), 1, {.digits = 2}).decimal == "3.8e-01");
}

TEST_CASE("a short description lists everything, and its weights sum to 1") {
  const Description description = describe(law_of("censored 10 0.9 1 1 10"), {.digits = 5});
  CHECK(description.lower_end.decimal == "1.0000e+01");
  CHECK(description.upper_end.binary64 == 100);
  REQUIRE(description.knots.size() == 11);
  CHECK(description.knots[3].value.binary64 == 37);
  REQUIRE(description.weights.size() == 11);
  CHECK(description.atom.decimal == "1.0000e-09");
  CHECK(description.weights[0].value.decimal == description.atom.decimal);
  Real sum = Real::zero(200);
  for (const IndexedValue& weight : description.weights) sum += ball_of(weight.value.enclosure);
  CHECK(agree(sum, Real(1, 2_bits), 60));
  CHECK(describe(law_of("truncated 10 0.9 1 1 10")).weights.empty());
  CHECK(describe(law_of("unbounded 10 0.9")).knots.empty());
}

TEST_CASE("a long description keeps the outer knots and the heaviest weights") {
  const Description description = describe(law_of("censored 1e12 1 1 0 9"), {.digits = 5}, 5);
  REQUIRE(description.knots.size() == 5);
  CHECK(description.knots[2].index == 2);
  CHECK(description.knots[4].index == 1'000'000'000'000);
  CHECK(description.atom.decimal == "1.0000e-1000000000000");
  REQUIRE(description.weights.size() == 5);
  CHECK(description.weights[2].index == 900'000'000'000);
  // 1 / sqrt(2 pi n p q), to a relative 1 / n.
  CHECK(description.weights[2].value.decimal == "1.3298e-06");
  CHECK_THROWS_AS(describe(law_of("censored 1e12 1 1 0 9"), {}, 1'000'000'000), PastLimit);
}
