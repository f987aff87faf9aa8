#include <vector>

#include "evaluate/methods/methods.hpp"
#include "helpers.hpp"
#include "law/exact_values.hpp"
#include "law/masses.hpp"
#include "law/rationals.hpp"
#include "paretosum/describe.hpp"
#include "paretosum/quantities.hpp"

using namespace paretosum;
using namespace paretosum::testing;

namespace {

constexpr slong count_bits = 70;

Real enclosed(const Law& law, Quantity quantity, const Number& x = {}) {
  return ball_of(Evaluator(law).enclose(quantity, x, count_bits + 30));
}

/// The value, where the evaluator knows it exactly.
std::string exact_text_of(const std::string& law, const char* quantity, const char* x, int digits = 30) {
  const Value value = value_of(law, quantity, x, {.digits = digits, .remainder = true});
  return value.enclosure.exact ? to_string(*value.enclosure.exact) : "about " + value.decimal;
}

Law random_compound(Draws& draws) {
  const Law term = random_law(draws, 1);
  const std::array counts{
      Count::poisson(draws.log_uniform(1e-3, 4)),
      Count::binomial(Rational(draws.integer(1, 5)), draws.fraction()),
      Count::negative_binomial_of_mean(draws.log_uniform(0.5, 9), draws.log_uniform(1e-3, 1)),
      Count::fixed(Rational(draws.integer(1, 4)))};
  const Rational span = term.is_bounded() ? Rational(term.tau().rational() - term.mu()) : term.beta();
  return {term.model(),
          counts.at(draws.integer(0, 3)),
          term.alpha(),
          term.beta(),
          term.mu(),
          term.tau(),
          Rational(term.mu() + span * draws.fraction() * draws.integer(-2, 1))};
}

}  // namespace

TEST_CASE("a binomial sum is the mixture of fixed ones, whatever is linear in the law") {
  for (int trial = 0; trial < trials(12); ++trial) {
    Draws draws(trial);
    const Law term = random_law(draws, 1).with_deductible(Rational(-3));
    const Rational p = draws.fraction();
    const auto with = [&](const Count& count) {
      return Law(term.model(), count, term.alpha(), term.beta(), term.mu(), term.tau(), Rational(-3));
    };
    const Rational x = random_point(draws, with(Count::fixed(Rational(2))));
    for (const Quantity quantity : {Quantity::sf, Quantity::lev, Quantity::cf_imag}) {
      INFO(text_of(term), " ", name(quantity), " ", to_string(x));
      Real mixture;
      const std::array<Rational, 3> weights{3 * p * (1 - p) * (1 - p), 3 * p * p * (1 - p), p * p * p};
      for (int k = 1; k <= 3; ++k) {
        mixture += Real(weights.at(k - 1), 200_bits) * enclosed(with(Count::fixed(Rational(k))), quantity, x);
      }
      CHECK(agree(enclosed(with(Count::binomial(Rational(3), p)), quantity, x), mixture, count_bits));
    }
  }
}

TEST_CASE("one term's excess over a deductible is the term's own tail") {
  for (const char* term : {"censored 1 0.9 2 1 10", "truncated 1 2.5 2 -1 10", "truncated 1 0 1 1 10",
                           "truncated 1 -2.5 1 1 10", "unbounded 1 3 2 1"}) {
    const Law law = law_of(term);
    for (const Quantity quantity : {Quantity::pdf, Quantity::cdf, Quantity::sf, Quantity::stoploss}) {
      for (const int x : {0, 3}) {
        INFO(std::string(term), " ", name(quantity), " ", x);
        CHECK(agree(enclosed(law.with_deductible(Rational(4)), quantity, Rational(x)),
                    enclosed(law, quantity, Rational(x + 4)), count_bits));
      }
    }
  }
}

TEST_CASE("a quantile of a compound sum has the probability between the cdf's two limits") {
  int on_atoms = 0;
  for (int trial = 0; trial < trials(40); ++trial) {
    Draws draws(trial);
    const Law law = random_compound(draws);
    const Evaluator evaluator(law);
    const Rational tail = draws.integer(0, 1) == 0 ? draws.fraction() / 2 : draws.log_uniform(1e-7, 0.1);
    INFO(text_of(law), ", isf at ", to_string(tail));
    const Enclosure quantile = evaluator.enclose(Quantity::isf, tail, 50);
    const auto sf = [&](const Number& x) { return ball_of(evaluator.enclose(Quantity::sf, x, 110)); };
    const Real target(tail, 200_bits);
    if (quantile.exact) {
      ++on_atoms;
      CHECK(certainly_less(sf(*quantile.exact), target));
      CHECK(certainly_less(target, sf(*quantile.exact) + ball_of(mass_at(law, *quantile.exact).enclosure)));
    } else {
      CHECK(ball_of(quantile).accurate_bits() >= 48);
      CHECK(certainly_less(target, sf(rational_of(quantile.lower))));
      CHECK(certainly_less(sf(rational_of(quantile.upper)), target));
    }
  }
  CHECK(on_atoms > 0);
}

TEST_CASE("quantiles on an atom, at its edges and at a gap are exact") {
  const char* layer = "censored poisson:0.5 1.2 100 0 100";
  CHECK(exact_text_of(layer, "quantile", "0.3") == "0");
  CHECK(exact_text_of(layer, "quantile", "0.85") == "100");
  CHECK(exact_text_of(layer, "quantile", "0.99") == "200");
  CHECK(exact_text_of(layer, "quantile", "1") == "inf");
  // The deductible keeps an irrational share of the terms, but these atoms are rational.
  CHECK(exact_text_of("censored 1 1.5 minimum=1000 deductible=2000 cover=2000", "quantile", "0.875") ==
        "2000");
  CHECK(exact_text_of("censored 2 0.5 1 0 3 deductible=1", "quantile", "0.75") == "4");
  CHECK(exact_text_of("truncated 1 0 1 1 100 deductible=10", "quantile", "0.5") == "0");
  // Terms lie in [1, 1.5], so the cdf is 1/4 up to 1, and 3/4 from 1.5 to 2.
  CHECK(exact_text_of("truncated binomial:2:0.5 0.9 1 1 1.5", "quantile", "0.25") == "0");
  CHECK(exact_text_of("truncated binomial:2:0.5 0.9 1 1 1.5", "quantile", "0.75") == "1.5");
  // The atom at 1.5 holds 1/3.
  CHECK(exact_text_of("censored binomial:2:0.5 1 1 1 1.5", "quantile", "0.75") == "1.5");
  CHECK(exact_text_of("censored binomial:2:0.5 1 1 1 1.5", "quantile", "5/12") == "1.5");
  CHECK(decimal_of("truncated binomial:2:0.5 -1 1 1 1.5", "quantile", "0.75000000000000000000000000000000005",
                   22) == "2.000000000000000010000e+00");
  CHECK(decimal_of("unbounded binomial:2:0.5 1 1 1", "quantile", "0.25000000000000000001", 22) ==
        "1.000000000000000000020e+00");
}

TEST_CASE("both methods reach every island of a sum of nearly constant terms") {
  for (const char* law : {"censored binomial:2:0.99 1 1 10 11", "truncated binomial:3:0.95 12 0.1 10 10.003",
                          "truncated poisson:2 -1 1 10 10.5"}) {
    for (const char* x : {"10", "10.001", "20", "20.00001", "20.002"}) {
      INFO(std::string(law), " at ", std::string(x));
      CHECK(
          value_of(law, "cdf", x, {.digits = 18, .method = Method::both}).enclosure.certificate.convolution);
    }
  }
}

TEST_CASE("the tvar is the quantile plus the mean excess, on an atom too") {
  const Law law = law_of("censored poisson:0.5 1.2 100 0 100");
  for (const char* level : {"0.3", "0.7", "0.85", "0.95"}) {
    const Rational p = parse_number(level).rational();
    const Enclosure quantile = Evaluator(law).enclose(Quantity::quantile, p, 100);
    const Rational at = rational_of(quantile.lower);
    Real expected = Real(at, 200_bits) + enclosed(law, Quantity::stoploss, at) / Real(1 - p, 200_bits);
    expected.add_error(Real(1e-25, 2_bits));
    CHECK(agree(enclosed(law, Quantity::tvar, p), expected, count_bits));
  }
}

TEST_CASE("values at 0, in gaps and at ties have their closed forms") {
  CHECK(exact_text_of("unbounded binomial:2:0.5 1 1 1", "cdf", "0") == "0.25");
  CHECK(exact_text_of("unbounded binomial:2:0.5 1 1 1", "pdf", "0.5") == "0");
  CHECK(exact_text_of("unbounded binomial:2:0.5 1 1 1", "pdf", "1") == "0.5");
  CHECK(exact_text_of("truncated poisson:2 1 1 1 1.5", "logpdf", "2") == "-inf");
  CHECK(exact_text_of("unbounded 1 0.5 deductible=2", "sf", "13") == "0.25");
  CHECK(decimal_of("unbounded binomial:2:0.5 1", "cdf", "1e-20000", 1) == "3e-01");
  CHECK(decimal_of("unbounded binomial:2:0.5 1", "sf", "1e-20000", 1) == "7e-01");
  CHECK(decimal_of("unbounded poisson:1e9 1", "logcdf", "0", 3) == "-1.00e+09");
  CHECK(decimal_of("unbounded poisson:1e-50 1", "sf", "0", 3) == "1.00e-50");
  // Irwin and Hall's law, a density that rises, and the log-uniform law.
  CHECK(exact_text_of("truncated 3 -1 1 0 1", "pdf", "1.5") == "0.75");
  CHECK(exact_text_of("truncated 3 -1 1 0 1", "stoploss", "1.5") == "0.203125");
  CHECK(exact_text_of("truncated 5 -1 1 0 1", "quantile", "0.5") == "2.5");
  CHECK(exact_text_of("truncated 1 0 1 1 16", "cdf", "2") == "0.25");
  CHECK(exact_text_of("truncated 1 0 1 1 16", "quantile", "0.75") == "8");
  CHECK(exact_text_of("truncated 2 -1 1 -1 1", "cf-imag", "3") == "0");
  CHECK(exact_text_of("truncated 4 -1 1 0 1", "skewness", "0") == "0");
}

TEST_CASE("rational values of polynomial densities and of mixtures agree with convolution") {
  for (int trial = 0; trial < trials(24); ++trial) {
    Draws draws(trial);
    const Count count = trial % 2 == 0 ? Count::fixed(Rational(draws.integer(2, 5)))
                                       : Count::binomial(Rational(3), draws.fraction());
    const auto law = detail::standardised({Model::truncated, count, Rational(-draws.integer(1, 4)),
                                           Rational(1), draws.fraction(), Rational(3)});
    const detail::Query query{static_cast<detail::Primitive>(trial / 2 % 4),
                              law.offset + (*law.top() - law.offset) * draws.fraction(), 80};
    CHECK(agree(detail::Methods(law, nullptr).enclose(Method::convolution, query, {}),
                Real(detail::exact_primitive(law, query.primitive, query.t).value(), 200_bits), 75));
  }
}

TEST_CASE("the limited expected value") {
  CHECK(exact_text_of("unbounded 1 0.5", "lev", "8") == "4");
  CHECK(exact_text_of("censored 3 1 1 2 5", "lev", "-7") == "-7");
  CHECK(exact_text_of("unbounded 2 0.5", "lev", "inf") == "inf");
  CHECK(exact_text_of("unbounded binomial:2:0.5 1 1 1", "lev", "0.5") == "0.375");
  CHECK(decimal_of("censored 3 1 1 0 5", "lev", "2.5e-9000", 1) == "2e-9000");
  CHECK(decimal_of("censored 1e6 1 1 0 5", "lev", "350000", 1) == "3e+05");
  // The integral of the sf 2 sqrt(x + 1) / (x + 2), whose law has no mean.
  const Real expected = 4 * (Real(2, 200_bits) - atan(Real(3, 200_bits)) + atan(Real(1, 200_bits)));
  CHECK(agree(enclosed(law_of("unbounded 2 0.5"), Quantity::lev, Rational(8)), expected, count_bits));
  // Where the point is tiny, a bound from the first term stands in for the methods.
  const Real tiny =
      ball_of(Evaluator(law_of("unbounded 1 1")).enclose(Quantity::lev, Rational(1, 1 << 30), 8));
  CHECK(tiny.contains(log1p(Real(Rational(1, 1 << 30), 200_bits))));
  CHECK(tiny.accurate_bits() >= 8);
}

TEST_CASE("a compound sum's moments are those of its characteristic function") {
  for (const char* text :
       {"censored poisson:3 0.9 2 1 10", "truncated binomial:4:0.3 -2.5 1 0 4 deductible=1",
        "truncated negative-binomial:0.5:0.3 0 1 1 3", "censored 3 1.5 1 0 4 deductible=1"}) {
    CAPTURE(text);
    const Evaluator law(law_of(text));
    const auto value = [&](Quantity quantity, const Rational& x = 0) {
      return ball_of(law.enclose(quantity, x, 580));
    };
    // log cf(x) = i k1 x - k2 x^2 / 2 - i k3 x^3 / 6 + k4 x^4 / 24 + ...
    const Rational step = detail::power_of_two(-60);
    const Real x(step, 600_bits);
    const Real re = value(Quantity::cf_real, step);
    const Real im = value(Quantity::cf_imag, step);
    const Real variance = value(Quantity::variance);
    Real third = (value(Quantity::mean) * x - atan(im / re)) * 6 / pow(x * sqrt(variance), 3U);
    Real fourth = (log(re * re + im * im) + variance * x * x) * 12 / pow(x * x * variance, 2U);
    for (Real* estimate : {&third, &fourth}) estimate->add_error(Real(1e-30, 2_bits));
    CHECK(agree(value(Quantity::skewness), third, 80));
    CHECK(agree(value(Quantity::excess_kurtosis), fourth, 80));
  }
  CHECK(exact_text_of("unbounded poisson:5 3 2", "variance", "0") == "20");
  CHECK(exact_text_of("unbounded poisson:5 2", "variance", "0") == "inf");
  CHECK(value_of("unbounded poisson:5 1", "variance", "0").decimal == "nan");
  CHECK(value_of("unbounded poisson:5 1", "variance", "0").enclosure.undefined);
}

TEST_CASE("the characteristic function of a flat or rising density, at low and high frequencies") {
  for (const char* frequency : {"0.5", "1000"}) {
    const Rational x = parse_number(frequency).rational();
    const Real y(x, 300_bits);
    CHECK(agree(enclosed(law_of("truncated 1 -1 1 0 1"), Quantity::cf_real, x), sin(y) / y, count_bits));
    // The density is 2 (1 + z) / 3.
    CHECK(agree(enclosed(law_of("truncated 1 -2 1 0 1"), Quantity::cf_imag, x),
                (1 - 2 * cos(y) + sin(y) / y) * 2 / (3 * y), count_bits));
  }
}

TEST_CASE("the density's jump is the difference across it") {
  for (const char* text : {"censored poisson:2 0.9 1 1 3", "censored binomial:3:0.5 0.9 1 0 3",
                           "truncated poisson:2 -0.5 1 1 3", "censored 2 1 2 0 3"}) {
    const Law law = law_of(text);
    for (const int x : {0, 1, 2, 3, 4, 6}) {
      INFO(std::string(text), " at ", x);
      const auto pdf = [&](const Rational& at) { return enclosed(law, Quantity::pdf, at); };
      const Real difference = pdf(x) - pdf(x - detail::power_of_two(-80));
      const Real jump = detail::density_jump(law, Rational(x), 100).value_or(Real());
      CHECK(certainly_less(abs(difference - jump), Real(1e-20, 2_bits)));
    }
  }
}

TEST_CASE("a count that is 0 for sure gives the law that is 0 for sure") {
  for (const char* law : {"unbounded poisson:0 0.5", "censored binomial:0:0.5 1 1 1 2",
                          "truncated negative-binomial:3:1 1 1 0 2 deductible=1"}) {
    const std::vector<std::array<const char*, 3>> cases{
        {"cdf", "0", "1"}, {"cdf", "-1", "0"},     {"sf", "0", "0"},       {"logsf", "-1", "0"},
        {"pdf", "0", "0"}, {"quantile", "1", "0"}, {"tvar", "0.5", "0"},   {"stoploss", "-2", "2"},
        {"lev", "3", "0"}, {"cf-real", "3", "1"},  {"variance", "0", "0"}, {"skewness", "0", "about nan"}};
    for (const auto& one : cases) CHECK(exact_text_of(law, one[0], one[1]) == one[2]);
    CHECK(describe(law_of(law)).atoms.at(0).mass.binary64 == 1);
  }
}

TEST_CASE("a description lists the atom at 0 and the heaviest of the others") {
  const Description layer = describe(law_of("censored poisson:100 1 1 0 1"), {.digits = 6}, 4);
  REQUIRE(layer.atoms.size() == 4);
  CHECK(layer.atoms[0].mass.decimal == "3.72008e-44");
  CHECK(layer.atoms[2].position.binary64 >= 49);
  CHECK(layer.atoms[2].position.binary64 <= 50);
  CHECK(layer.atoms[2].mass.decimal == "1.08637e-23");
  CHECK(layer.upper_end.decimal == "inf");
}
