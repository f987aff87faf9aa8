// Ours first, then Boost's: the examples in the docs have the other order.
#include "paretosum/paretosum.hpp"

#include <doctest/doctest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <cstdlib>

#include "support/trials.hpp"

namespace {

namespace mp = boost::multiprecision;
using paretosum::censored_sum;
using paretosum::truncated_sum;
using paretosum::unbounded_sum;

using Wide = mp::number<mp::mpfr_float_backend<400>, mp::et_off>;

/// Rounded by the type's own reader of decimal text.
template <class Real>
Real nearest(const Wide& value) {
  const std::string text = value.str(390, std::ios_base::scientific);
  if constexpr (std::is_same_v<Real, float>) {
    return std::strtof(text.c_str(), nullptr);
  } else if constexpr (std::is_same_v<Real, double>) {
    return std::strtod(text.c_str(), nullptr);
  } else if constexpr (std::is_same_v<Real, long double>) {
    return std::strtold(text.c_str(), nullptr);
  } else {
    return Real(text);
  }
}

/// For two terms of Type I with alpha = 1/2 and beta = 1.
Wide sf_of_two(const Wide& x) { return 2 * sqrt(x - 1) / x; }

}  // namespace

TEST_CASE_TEMPLATE("results are correctly rounded", Real, float, double, long double, mp::mpfr_float_50,
                   mp::cpp_bin_float_50, mp::mpfr_float) {
  const unbounded_sum<Real> law(2, 0.5, 1, 1);
  for (int trial = 0; trial < paretosum::testing::trials(10); ++trial) {
    const double x = 2 + static_cast<double>(paretosum::testing::Draws(trial).integer(1, 9999)) / 64;
    CAPTURE(x);
    CHECK(cdf(complement(law, x)) == nearest<Real>(sf_of_two(x)));
    CHECK(cdf(law, x) == nearest<Real>(1 - sf_of_two(x)));
    CHECK(logcdf(law, x) == nearest<Real>(log(1 - sf_of_two(x))));
  }
  CHECK(quantile(complement(law, 0.5)) == nearest<Real>(8 + 4 * sqrt(Wide(3))));
  CHECK(mean(censored_sum<Real>(3, 1, 1, 0, 10)) == nearest<Real>(3 * log(Wide(11))));
}

TEST_CASE_TEMPLATE("every bit of an argument counts", Real, float, double, long double, mp::mpfr_float_50,
                   mp::cpp_bin_float_50, mp::mpfr_float) {
  const Real third = Real(-1) / 3;
  CHECK(support(unbounded_sum<Real>(4, 1, 1, third)).first == 4 * third);
  Real step = 1;
  while (Real(1 + step / 2) != 1) step /= 2;
  // One step above the lower end, this cdf is step / (1 + step).
  CHECK(cdf(unbounded_sum<Real>(1, 1, 1, 1), 1 + step) == Real(step / (1 + step)));
}

TEST_CASE_TEMPLATE("infinities pass both ways, and NaN is refused", Real, float, double, long double,
                   mp::mpfr_float_50, mp::cpp_bin_float_50, mp::mpfr_float, mp::cpp_dec_float_50) {
  const Real infinity = std::numeric_limits<Real>::infinity();
  const unbounded_sum<Real> law(3, 0.5, 1, 0);
  CHECK(law.tau() == infinity);
  CHECK(cdf(law, infinity) == 1);
  CHECK(cdf(law, -infinity) == 0);
  CHECK(logcdf(law, 0) == -infinity);
  CHECK(quantile(law, 1) == infinity);
  CHECK(mean(law) == infinity);
  CHECK_THROWS_WITH_AS(cdf(law, std::numeric_limits<Real>::quiet_NaN()),
                       "the argument of cdf must be a number, not NaN", paretosum::InputError);
}

TEST_CASE_TEMPLATE("subnormal results are rounded once", Real, float, double, long double) {
  using Limits = std::numeric_limits<Real>;
  // The sf at 1 is 2^-alpha.
  for (const int lost : {1, 2, Limits::digits / 2, Limits::digits - 2, Limits::digits - 1, Limits::digits}) {
    const Real alpha = static_cast<Real>(1 - Limits::min_exponent + lost) + Real(0.25);
    CHECK(cdf(complement(unbounded_sum<Real>(1, alpha, 1, 0), 1)) == nearest<Real>(pow(2, -Wide(alpha))));
  }
}

TEST_CASE("cpp_bin_float's whole exponent range is used, and no more") {
  using Narrow = mp::number<mp::cpp_bin_float<24, mp::digit_base_2, void, std::int16_t, -126, 127>>;
  using Limits = std::numeric_limits<Narrow>;
  CHECK(support(unbounded_sum<Narrow>(1, 1, 1, Limits::max())).first == Limits::max());
  CHECK(support(unbounded_sum<Narrow>(2, 1, 1, Limits::max())).first == Limits::infinity());
  CHECK(support(unbounded_sum<Narrow>(1, 1, 1, Limits::min())).first == Limits::min());
  CHECK(cdf(complement(unbounded_sum<Narrow>(1, 126.5F, 1, 0), 1)) == Limits::min());
  CHECK(cdf(complement(unbounded_sum<Narrow>(1, 127.5F, 1, 0), 1)) == 0);
}

TEST_CASE("a decimal type takes decimal inputs exactly, and gets its stated digits") {
  using Decimal = mp::cpp_dec_float_50;
  const unbounded_sum<Decimal> law(2, 0.5, 1, 1);
  CHECK(cdf(complement(law, Decimal("2.1"))) ==
        Decimal(sf_of_two(Wide("2.1")).str(49, std::ios_base::scientific)));
  CHECK(support(truncated_sum<Decimal>(3, 1, 1, 0, Decimal("0.1"))).second == Decimal("0.3"));
}

TEST_CASE("mpfr_float gets the default precision of the moment, which is left as it was") {
  const unsigned before = mp::mpfr_float::default_precision();
  const unbounded_sum<mp::mpfr_float> law(2, 0.5, 1, 1);
  for (const unsigned digits : {200U, 20U}) {
    mp::mpfr_float::default_precision(digits);
    const mp::mpfr_float sf = cdf(complement(law, 7));
    CHECK(sf == nearest<mp::mpfr_float>(sf_of_two(7)));
    CHECK(sf.precision() == digits);
    CHECK(mp::mpfr_float::default_precision() == digits);
  }
  mp::mpfr_float::default_precision(before);
}

TEST_CASE("a caller's MPFR settings are obeyed, and left as they were") {
  const mpfr_exp_t least = mpfr_get_emin();
  const mpfr_exp_t greatest = mpfr_get_emax();
  const mpfr_prec_t precision = mpfr_get_default_prec();
  const double tiny = cdf(truncated_sum<>(10, 0.9, 1, 0, 10), 1e-20);
  mpfr_set_emin(-100);
  mpfr_set_emax(100);
  mpfr_flags_restore(MPFR_FLAGS_DIVBY0, MPFR_FLAGS_ALL);

  CHECK(cdf(truncated_sum<>(10, 0.9, 1, 0, 10), 1e-20) == tiny);
  CHECK(variance(truncated_sum<>(10, 0.9, 1, 0, 1e200)) > 1e200);
  CHECK(cdf(truncated_sum<mp::mpfr_float_50>(10, 0.9, 1, 0, 10), 1e-20) == 0);

  CHECK(mpfr_flags_save() == MPFR_FLAGS_DIVBY0);
  CHECK(mpfr_get_emin() == -100);
  CHECK(mpfr_get_emax() == 100);
  CHECK(mpfr_get_default_prec() == precision);
  mpfr_set_emin(least);
  mpfr_set_emax(greatest);
}

TEST_CASE("an argument with a huge exponent is refused by name") {
  const mp::cpp_bin_float_50 huge = std::numeric_limits<mp::cpp_bin_float_50>::max();
  CHECK_THROWS_WITH_AS(unbounded_sum<mp::cpp_bin_float_50>(2, 1, huge, 0), doctest::Contains("beta: "),
                       paretosum::PastLimit);
}
