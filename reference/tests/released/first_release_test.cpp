// A user's program, written against the headers of the first release. It must compile and pass unchanged.

#include <doctest/doctest.h>

#include <array>
#include <atomic>
#include <cmath>
#include <paretosum/binary_format.hpp>
#include <paretosum/describe.hpp>
#include <paretosum/enclosure.hpp>
#include <paretosum/errors.hpp>
#include <paretosum/evaluator.hpp>
#include <paretosum/law.hpp>
#include <paretosum/limits.hpp>
#include <paretosum/names.hpp>
#include <paretosum/number.hpp>
#include <paretosum/paretosum.hpp>
#include <paretosum/stop.hpp>
#include <paretosum/testing.hpp>
#include <paretosum/version.hpp>

using namespace paretosum;

TEST_CASE("the first release's distributions") {
  const truncated_sum<double> law(10, 0.9, 1, 0, 10);
  CHECK(cdf(law, 23) == 0.79990631168782633);
  CHECK(cdf(complement(law, 99)) == 6.2835089793319292e-27);
  CHECK(quantile(law, 0.995) == 37.7879029514176);
  CHECK(mean(law) == 17.574395324141811);
  CHECK(law.n() + law.alpha() + law.beta() + law.mu() + law.tau() == 21.9);
  CHECK(support(law) == std::pair(0.0, 100.0));
  CHECK(range(law).second == HUGE_VAL);
  CHECK(within_ulps(0.79990631168782633, 0.5, law, Quantity::cdf, 23).passed);

  const unbounded_sum<> one(1, 5, 4, 0);
  CHECK(std::array{pdf(one, 0), logcdf(one, 0), logcdf(complement(one, 0)), stoploss(one, 0), tvar(one, 0)} ==
        std::array{1.25, -HUGE_VAL, 0.0, 1.0, 1.0});
  CHECK(logpdf(one, 0) == doctest::Approx(std::log(1.25)));
  CHECK(quantile(complement(one, 0.5)) == median(one));
  CHECK(variance(one) == 5.0 / 3);
  CHECK(standard_deviation(one) == doctest::Approx(std::sqrt(5.0 / 3)));
  CHECK(skewness(one) == doctest::Approx(6 * std::sqrt(0.6)));
  CHECK(std::pair(kurtosis(one), kurtosis_excess(one)) == std::pair(73.8, 70.8));
  CHECK(atom(censored_sum<float>(2.0, 1, 1, 0, 1)) == 0.25F);
}

TEST_CASE("the first release's laws, names and numbers") {
  Law (*const parse)(const LawText&, Inputs) = parse_law;
  const Law law = parse({"censored", "10", "0.9", "", "", "10"}, Inputs::exact);
  CHECK(law == Law(Model::censored, 10, parse_number("0.9"), Rational(1), Rational(0), Rational(10)));
  CHECK(law ==
        parse_law({.model = "censored", .n = "10", .alpha = "9/10", .beta = "1", .mu = "0", .tau = "1e1"}));
  CHECK((law.model() == Model::censored && law.n() == 10 && law.is_bounded() && law.tau() == Number(10)));
  CHECK(law.alpha() + law.beta() + law.mu() + law.lower_end() + law.knot(3) == Rational(319, 10));
  CHECK(law.upper_end().rational() == 100);
  CHECK_FALSE(Law(Model::unbounded, 1, Rational(1), Rational(1), Rational(0)).is_bounded());

  CHECK(static_cast<int>(Quantity::cf_imag) == 11);
  CHECK(name(parse_quantity("cf-real")) == "cf-real");
  CHECK(name(parse_model("truncated")) == "truncated");
  CHECK(parse_method(name(Method::automatic)) == Method::automatic);
  CHECK(parse_inputs(name(Inputs::binary64)) == Inputs::binary64);
  CHECK(parse_input("0.1", Inputs::binary64) == Number::from_double(0.1));
  CHECK(to_string(Number::infinity(-1)) == "-inf");
  CHECK(shortest_decimal(nearest_double(Rational(1, 3))) == "0.3333333333333333");
  CHECK_FALSE(versions().paretosum.empty());
  CHECK_THROWS_AS(Law(Model::unbounded, limits::terms + 1, Rational(1), Rational(1), Rational(0)), PastLimit);
  CHECK_THROWS_AS(throw InputError("a user's own"), std::domain_error);
}

TEST_CASE("the first release's evaluator and descriptions") {
  const Evaluator evaluator(parse_law({"censored", "10", "0.9", "1", "0", "10"}));
  evaluator.expect_points(3);
  const Value value = evaluator.evaluate(Quantity::cdf, Rational(23), {12, Method::both, true, {}});
  CHECK(value.decimal == "3.73964404543e-01");
  CHECK(std::abs(value.remainder) < 1e-16 * value.binary64);
  const Certificate certificate = value.enclosure.certificate;
  CHECK((certificate.inversion && certificate.convolution && !certificate.step_check &&
         !certificate.closed_form));
  const Enclosure enclosure = evaluator.enclose(Quantity::cdf, Rational(23), 100, Method::convolution);
  CHECK(lower_text(enclosure, 5) + upper_text(enclosure, 5) == "3.7396e-013.7397e-01");
  CHECK_FALSE((enclosure.exact || enclosure.lower.infinite));

  mpfr_t result;
  mpfr_init(result);
  evaluator.round(result, binary64_format, Quantity::cdf, Rational(23));
  CHECK(mpfr_get_d(result, MPFR_RNDN) == value.binary64);
  round_statistic(result, binary32_format, evaluator.law(), Statistic::atom);
  CHECK(mpfr_get_prec(result) == 24);
  round_number(result, BinaryFormat{2, -5, 5, false}, Rational(7));
  CHECK(mpfr_get_d(result, MPFR_RNDN) == 8);
  mpfr_clear(result);

  const std::atomic<bool> interrupted = true;
  CHECK_THROWS_AS(static_cast<void>(evaluator.enclose(Quantity::sf, Rational(5), 64, Method::inversion,
                                                      Stop{{}, &interrupted})),
                  Stopped);

  const Description description = describe(evaluator.law(), {.digits = 5}, 3);
  CHECK(description.knots.back().index == 10);
  CHECK(description.weights.at(1).value.decimal == mixture_weight(evaluator.law(), 9, {.digits = 5}).decimal);
  CHECK(description.mean->decimal == statistic(evaluator.law(), Statistic::mean, {.digits = 5})->decimal);
  CHECK(description.upper_end.decimal == rounded(Rational(100), {.digits = 5}).decimal);
}
