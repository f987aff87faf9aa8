#include <doctest/doctest.h>

#include <bit>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <cfenv>
#include <cstdint>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "paretosum/evaluator.hpp"
#include "paretosum/testing.hpp"

namespace {

/// Sets a rounding mode, and flushes subnormals as a program linked with -ffast-math does.
class CarelessArithmetic {
 public:
  explicit CarelessArithmetic(int rounding) {
    std::fegetenv(&saved_);
    std::fesetround(rounding);
#ifdef __SSE2__
    _mm_setcsr(_mm_getcsr() | 0x8040U);
#endif
  }
  CarelessArithmetic(const CarelessArithmetic&) = delete;
  CarelessArithmetic& operator=(const CarelessArithmetic&) = delete;
  ~CarelessArithmetic() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
};

std::uint64_t bits_of(double x) { return std::bit_cast<std::uint64_t>(x); }

}  // namespace

TEST_CASE("results do not depend on the caller's rounding mode, or on its flushing subnormals") {
  for (const int rounding : {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    const CarelessArithmetic careless(rounding);
    CHECK(bits_of(cdf(complement(paretosum::unbounded_sum<>(3, 2, 1, 0), 1e155))) == bits_of(3e-310));
    CHECK(bits_of(cdf(paretosum::unbounded_sum<>(1, 1, 1, 0), 3e-310)) == bits_of(3e-310));
    const paretosum::truncated_sum<> law(10, 0.9, 1, 0, 10);
    CHECK(bits_of(quantile(law, 0.995)) == bits_of(37.7879029514176));
    CHECK(within_ulps(3e-310, 0.5, paretosum::unbounded_sum<>(1, 1, 1, 0), paretosum::Quantity::cdf, 3e-310));
    CHECK(paretosum::Number::from_double(3e-310).sign() == 1);
    CHECK(paretosum::shortest_decimal(-3e-310) == "-3e-310");
    CHECK(bits_of(paretosum::nearest_double(paretosum::parse_number("3e-310"))) == bits_of(3e-310));
    CHECK(std::fegetround() == rounding);
  }
}

TEST_CASE("a decimal type underflows and overflows, however far") {
  using Decimal = boost::multiprecision::cpp_dec_float_50;
  CHECK(atom(paretosum::censored_sum<Decimal>(3e9, 1, 1, 0, 9)) == 0);
  CHECK(atom(paretosum::censored_sum<Decimal>(3e3, 1, 1, 0, 9)) == Decimal("1e-3000"));
  CHECK(paretosum::detail::RealText<Decimal>::read("-1.5e+3000000000") ==
        -std::numeric_limits<Decimal>::infinity());
}

TEST_CASE("a distribution takes a random count and a deductible") {
  const paretosum::censored_sum<double> gross(paretosum::poisson(5.0), 2, 1000, 1000, 10000);
  const auto layer = gross.with_deductible(2000);
  // From the acceptance values, which another program computed.
  CHECK(pdf(layer, 3000) == 7.036775723635887049321345298156452124870e-05);
  CHECK(mean(layer) == 2000);
  CHECK(lev(layer, -1) == -1);
  CHECK(support(layer) == std::pair(0.0, HUGE_VAL));
  CHECK(mean(gross) == 9500);
  CHECK(cdf(paretosum::unbounded_sum<>(paretosum::binomial(2, 0.5), 1, 1, 0), 0) == 0.25);
  CHECK(mean(paretosum::unbounded_sum<>(paretosum::negative_binomial(1.5, 0.25), 2, 1, 0)) == 4.5);
  CHECK_THROWS_AS(paretosum::unbounded_sum<>(paretosum::poisson(-1), 1, 1, 0), paretosum::InputError);
}
