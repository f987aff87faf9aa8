#include "evaluate/certify/rounding.hpp"

#include <atomic>
#include <cmath>
#include <thread>
#include <vector>

#include "evaluate/certify/certify.hpp"
#include "evaluate/certify/decimal.hpp"
#include "helpers.hpp"
#include "law/mpfr_scope.hpp"
#include "law/rationals.hpp"
#include "paretosum/describe.hpp"
#include "paretosum/limits.hpp"
#include "paretosum/version.hpp"

using namespace paretosum;
using namespace paretosum::testing;

namespace {

/// Balls around a number, with no word that it is exact.
class BlindSource final : public detail::Source {
 public:
  explicit BlindSource(const char* value, slong exponent = 0)
      : value_(parse_number(value).rational()), exponent_(exponent) {}

  detail::Estimate estimate(slong bits) override {
    Real ball(value_, bits + 16);
    ball.add_error(ldexp(ball, -bits));
    return {.ball = ldexp(std::move(ball), exponent_)};
  }

 private:
  Rational value_;
  slong exponent_;
};

Value blind_value(const char* number, const Request& request, slong exponent = 0) {
  const detail::LibraryCall call;
  BlindSource source(number, exponent);
  return detail::certify_value(source, request);
}

}  // namespace

TEST_CASE("exact numbers are rounded with ties to even") {
  const auto text = [](const char* number, int digits) {
    return rounded(parse_number(number), {.digits = digits}).decimal;
  };
  CHECK(text("0.799906", 6) == "7.99906e-01");
  CHECK(text("0.125", 2) == "1.2e-01");
  CHECK(text("-0.135", 2) == "-1.4e-01");
  CHECK(text("9.995", 3) == "1.00e+01");
  CHECK(text("95", 1) == "1e+02");
  CHECK(text("1e-3000", 2) == "1.0e-3000");
  CHECK(text("-inf", 2) == "-inf");
}

TEST_CASE("decimal rounding in integers agrees with MPFR's, in each direction") {
  for (int trial = 0; trial < trials(2000); ++trial) {
    Draws draws(trial);
    const double value =
        std::ldexp(static_cast<double>(draws.integer(-4000, 4000)), static_cast<int>(draws.integer(-14, 14)));
    const auto digits = static_cast<int>(draws.integer(1, 8));
    detail::Float exact(53);
    mpfr_set_d(exact.get(), value, MPFR_RNDN);
    for (const mpfr_rnd_t direction : {MPFR_RNDN, MPFR_RNDD, MPFR_RNDU}) {
      CHECK(detail::decimal_text(Number::from_double(value), digits, direction) ==
            detail::decimal_text(exact.get(), digits, direction));
    }
  }
}

TEST_CASE("precision rises until a value beside a tie is decided") {
  const std::string zeros(300, '0');
  CHECK(blind_value(("0.125" + zeros + "1").c_str(), {.digits = 2}).decimal == "1.3e-01");
  CHECK(blind_value(("0.134" + std::string(300, '9')).c_str(), {.digits = 2}).decimal == "1.3e-01");
  CHECK(blind_value(("9007199254740993." + zeros + "1").c_str(), {}).binary64 == 0x1p53 + 2);
  CHECK(blind_value(("0x2.8" + zeros + "1p-1074").c_str(), {}).binary64 == 3 * 0x1p-1074);
}

TEST_CASE("a tie that nothing settles is refused") {
  CHECK_THROWS_WITH_AS(blind_value("0.125", {.digits = 2}), doctest::Contains("undecided"), NotCertified);
}

TEST_CASE("the remainder is the nearest double to what the double leaves") {
  CHECK(blind_value("0.1", {.remainder = true}).remainder == nearest_double(Rational(Rational(1, 10) - 0.1)));
  CHECK(blind_value("0x1.00000000000000000000000000000000000000000003p0", {.remainder = true}).remainder ==
        0x3p-176);
  const Value unrecognised = blind_value("0.5", {.remainder = true});
  CHECK(unrecognised.remainder == 0);
  CHECK_FALSE(std::signbit(unrecognised.remainder));
  CHECK(blind_value("1e400", {.remainder = true}).remainder == 0);
}

TEST_CASE("decimal rounding works with exponents of many billions") {
  // log10(2) = 0.30102999566398119521373889472449...
  const Value value = blind_value("1", {.digits = 12}, -100'000'000'000);
  CHECK(value.decimal == "3.99834696857e-30102999567");
  CHECK(value.binary64 == 0);
  CHECK(lower_text(value.enclosure, 3) == "3.99e-30102999567");
  CHECK(upper_text(value.enclosure, 3) == "4.00e-30102999567");
  CHECK_THROWS_WITH_AS(blind_value("1", {}, -(slong{1} << 61U)), doctest::Contains("exponent"), NotCertified);
}

TEST_CASE("a value is rounded once to any binary format") {
  const Evaluator evaluator(law_of("unbounded 1 1 1 1"));  // the sf is 1 / x
  const auto in_binary32 = [&](const Rational& sf) {
    detail::Float result(2);
    evaluator.round(result.get(), binary32_format, Quantity::sf, Rational(1 / sf));
    CHECK(mpfr_get_prec(result.get()) == 24);
    return mpfr_get_d(result.get(), MPFR_RNDN);
  };
  const auto exact = [](const char* text) { return parse_number(text).rational(); };
  CHECK(in_binary32(exact("0.1")) == double{0.1F});
  CHECK(in_binary32(exact("0x1.000001p-2")) == 0x1p-2);
  CHECK(in_binary32(exact("0x1.00000100000000000001p-2")) == 0x1.000002p-2);
  CHECK(in_binary32(exact("0x2.800000001p-149")) == 0x3p-149);
  CHECK(in_binary32(exact("0x1p-150")) == 0);

  detail::Float result(2);
  Evaluator(law_of("unbounded 1 0.01"))
      .round(result.get(), binary32_format, Quantity::quantile, Rational(9, 10));
  CHECK(mpfr_inf_p(result.get()) != 0);
}

TEST_CASE("an enclosure is as narrow as asked, down to one bit") {
  const Evaluator evaluator(law_of("truncated 3 0.9 1 -1 10"));
  for (const Quantity quantity :
       {Quantity::logpdf, Quantity::sf, Quantity::quantile, Quantity::tvar, Quantity::cf_imag}) {
    for (const long bits : {1, 7, 200}) {
      const Enclosure enclosure = evaluator.enclose(quantity, Rational(1, 3), bits);
      const Rational lower = rational_of(enclosure.lower);
      const Rational upper = rational_of(enclosure.upper);
      CHECK(lower <= upper);
      CHECK(upper - lower <= std::min<Rational>(abs(lower), abs(upper)) * detail::power_of_two(-bits));
    }
  }
}

TEST_CASE("MPFR's exponent range and flags are as the caller left them") {
  const detail::MpfrScope restore_afterwards;
  mpfr_set_emin(-10);
  mpfr_set_emax(10);
  mpfr_clear_flags();
  mpfr_set_erangeflag();
  CHECK(decimal_of("censored 10 0.9 1 0 10", "cdf", "1e-300", 5) == "9.6086e-3008");
  CHECK(nearest_double(parse_number("1e300")) == 1e300);
  CHECK(lower_text(statistic(law_of("censored 1000 0.9 1 0 10"), Statistic::atom).value().enclosure, 2) ==
        "5.5e-938");
  CHECK_THROWS_AS(value_of("unbounded 2 1", "quantile", "2"), InputError);
  CHECK(mpfr_get_emin() == -10);
  CHECK(mpfr_get_emax() == 10);
  CHECK(mpfr_flags_save() == MPFR_FLAGS_ERANGE);
}

TEST_CASE("bad points and requests are named, and limits refuse") {
  const char* law = "unbounded 2 1";
  CHECK_THROWS_WITH_AS(value_of(law, "quantile", "1.5"),
                       "x must be a probability from 0 to 1 for quantile, not 1.5", InputError);
  CHECK_THROWS_AS(value_of(law, "tvar", "-inf"), InputError);
  CHECK_THROWS_AS(value_of(law, "cf-real", "inf"), InputError);
  CHECK_THROWS_WITH_AS(value_of(law, "cdf", "1", {.digits = 0}), "digits must be from 1 to 10000, not 0",
                       InputError);
  CHECK_THROWS_AS(value_of(law, "cdf", "1", {.digits = limits::digits + 1}), PastLimit);
  const Evaluator evaluator(law_of(law));
  CHECK_THROWS_AS(static_cast<void>(evaluator.enclose(Quantity::cdf, Rational(1), limits::bits + 1)),
                  PastLimit);
  CHECK_THROWS_AS(static_cast<void>(evaluator.evaluate(Quantity::cdf, detail::power_of_two(-2000000))),
                  PastLimit);
}

TEST_CASE("ten thousand digits") {
  const std::string third = decimal_of("unbounded 1 4", "tvar", "0", limits::digits);
  CHECK(third == "3." + std::string(limits::digits - 1, '3') + "e-01");
  // The mean is log 2.
  const std::string mean = decimal_of("censored 1 1 1 0 1", "stoploss", "0", limits::digits);
  const detail::MpfrScope scope;
  detail::Float log_two(34000);
  mpfr_const_log2(log_two.get(), MPFR_RNDN);
  CHECK(mean == detail::decimal_text(log_two.get(), limits::digits, MPFR_RNDN));
}

TEST_CASE("a stop ends every kind of work, and no other method takes over") {
  std::atomic<bool> flag = true;
  for (const char* quantity : {"cdf", "quantile", "cf-real"}) {
    CHECK_THROWS_AS(value_of("censored 10 0.9 1 0 10", quantity, "0.5", {.stop = {.interrupted = &flag}}),
                    Stopped);
  }
  flag = false;
  int calls = 0;
  const Evaluator evaluator = detail::Seam::intercepted(
      law_of("censored 10 0.9 1 0 10"),
      [&](const detail::MethodCall& /*call*/, Real& /*ball*/) { flag = ++calls == 2; });
  CHECK_THROWS_AS(static_cast<void>(evaluator.evaluate(Quantity::quantile, Rational(1, 2),
                                                       {.stop = {.interrupted = &flag}})),
                  Stopped);
  CHECK(calls == 2);
}

TEST_CASE("threads that share an evaluator get the same values") {
  const Evaluator shared(law_of("truncated 4 1.6 2 0 9"));
  std::array<std::string, 3> results;
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (std::string& result : results) {
      threads.emplace_back([&] {
        result = shared.evaluate(Quantity::tvar, Rational(19, 20), {.method = Method::both}).decimal;
      });
    }
  }
  for (const std::string& result : results)
    CHECK(result == decimal_of("truncated 4 1.6 2 0 9", "tvar", "0.95", 30));
}

TEST_CASE("the versions are those of the libraries in use") {
  CHECK(versions().mpfr == mpfr_get_version());
  CHECK(versions().flint.starts_with(std::to_string(__FLINT_VERSION) + '.'));
}

TEST_CASE("the short cut to a decimal agrees with MPFR, on and beside ties and powers of ten") {
  int taken = 0;
  for (int trial = 0; trial < trials(3000); ++trial) {
    Draws draws(trial);
    const auto digits = static_cast<int>(draws.integer(1, trial % 2 == 0 ? 3 : 40));
    const std::array<Rational, 3> centres{draws.log_uniform(1e-60, 1e9), Rational(draws.integer(1, 999)) / 16,
                                          Rational(1) / detail::power_of_ten(draws.integer(0, 9))};
    std::array<detail::Float, 2> ends{detail::Float(200), detail::Float(200)};
    Rational end = centres.at(trial % 3);
    end -= end * draws.integer(0, 1) * draws.log_uniform(1e-45, 0.01);
    for (detail::Float& each : ends) {
      mpfr_set_q(each.get(), end.get_mpq_t(), MPFR_RNDN);
      end += end * draws.integer(0, 1) * draws.log_uniform(1e-45, 0.01);
    }
    const auto text = detail::common_decimal_text(ends[0].get(), ends[1].get(), digits);
    if (!text) continue;
    ++taken;
    for (const detail::Float& each : ends)
      CHECK(*text == detail::decimal_text(each.get(), digits, MPFR_RNDN));
  }
  CHECK(taken > trials(3000) / 4);
}
