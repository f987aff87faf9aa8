#include <vector>

#include "evaluate/methods/methods.hpp"
#include "helpers.hpp"
#include "law/moments.hpp"

using namespace paretosum;
using namespace paretosum::testing;
using detail::MethodCall;
using detail::Primitive;
using detail::Seam;

namespace {

const char* const paper_law = "censored 10 0.9 1 0 10";
const char* const large_law = "censored 1e6 0.9 1 0 10";

Rational tiny_fault() { return parse_number("1e-25").rational(); }

/// Convolution refuses, as it does beyond its reach, and inversion is wrong by `fault` for `faulty_terms`.
Evaluator without_convolution(const Law& law, std::uint64_t faulty_terms = 0, const Rational& fault = 0) {
  return Seam::intercepted(law, [=](const MethodCall& call, Real& ball) {
    if (call.method == Method::convolution) throw NotCertified("convolution is out of reach");
    if (call.n == faulty_terms) ball *= Real(1 + fault, call.bits + 16);
  });
}

Value by_both(const Evaluator& evaluator, Quantity quantity, const Number& x) {
  return evaluator.evaluate(quantity, x, {.method = Method::both});
}

}  // namespace

TEST_CASE("the methods' balls overlap, are narrow, and contain the value at a much higher precision") {
  for (int trial = 0; trial < trials(60); ++trial) {
    Draws draws(trial);
    const Law law = random_law(draws, 12);
    const Rational t = (random_point(draws, law) - law.lower_end()) / law.beta();
    const detail::StandardLaw standard = detail::standardised(law);
    const bool has_mean = detail::moment_is_finite(standard, detail::Moment::mean);
    const auto primitive = static_cast<Primitive>(draws.integer(0, has_mean ? 3 : 2));
    const slong bits = draws.integer(0, 1) == 0 ? draws.integer(2, 12) : draws.integer(13, 130);
    INFO(text_of(law), ", t = ", to_string(t), ", primitive ", static_cast<int>(primitive), ", bits ", bits);

    // The coarse balls come first, so that no finer set-up hides a missing error term.
    const detail::Methods methods(standard, nullptr);
    const Real inverted = methods.enclose(Method::inversion, {primitive, t, bits}, {});
    const Real convolved = methods.enclose(Method::convolution, {primitive, t, bits}, {});
    const Method judge = trial % 2 == 0 ? Method::inversion : Method::convolution;
    const Real fine = detail::Methods(standard, nullptr).enclose(judge, {primitive, t, 2 * bits + 160}, {});
    CHECK(agree(inverted, convolved, bits - 3));
    for (const Real& coarse : {inverted, convolved}) {
      // A method may give far more than it was asked for.
      CHECK((coarse.accurate_bits() < 2 * bits + 120 ? coarse.contains(fine) : coarse.overlaps(fine)));
    }
  }
}

TEST_CASE("a fault of 1e-25 in either method is caught, whatever the quantity") {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"pdf", "23"},      {"logpdf", "23"}, {"cdf", "23"},       {"logcdf", "95"},
      {"sf", "60"},       {"logsf", "1"},   {"quantile", "0.3"}, {"isf", "1e-8"},
      {"stoploss", "12"}, {"tvar", "0.99"}, {"cdf", "99"}};
  const Evaluator sound(law_of(paper_law));
  for (const Method method : {Method::inversion, Method::convolution}) {
    const Evaluator faulty = Seam::with_fault(law_of(paper_law), method, tiny_fault());
    for (const auto& one : cases) {
      INFO(name(method), " ", std::string(one.first));
      const Quantity quantity = parse_quantity(one.first);
      CHECK_THROWS_AS(by_both(faulty, quantity, parse_number(one.second)), Disagreement);
      CHECK(by_both(sound, quantity, parse_number(one.second)).enclosure.certificate.convolution);
    }
  }
}

TEST_CASE("a ball that stays wide or infinite certifies nothing, though it overlaps") {
  for (const Real& error : {Real::unknown(64), Real(1e-20, 64_bits)}) {
    const Evaluator vague = Seam::intercepted(law_of(paper_law), [&](const MethodCall& call, Real& ball) {
      if (call.method == Method::inversion) ball.add_error(error);
    });
    CHECK_THROWS_WITH_AS(static_cast<void>(vague.enclose(Quantity::cdf, Rational(23), 72, Method::both)),
                         doctest::Contains("could not reach"), NotCertified);
  }
}

TEST_CASE("a named method is the only one that runs, and the certificate says which did") {
  for (const char* law : {paper_law, "truncated 1 2 1 0 3"}) {
    for (const Method method : {Method::inversion, Method::convolution, Method::both, Method::automatic}) {
      for (const Quantity quantity : {Quantity::pdf, Quantity::sf, Quantity::quantile, Quantity::tvar}) {
        Certificate ran;
        const Evaluator evaluator =
            Seam::intercepted(law_of(law), [&](const MethodCall& call, Real& /*ball*/) {
              (call.method == Method::inversion ? ran.inversion : ran.convolution) = true;
            });
        const Certificate claimed = evaluator.enclose(quantity, Rational(1, 2), 40, method).certificate;
        CHECK(claimed.inversion == ran.inversion);
        CHECK(claimed.convolution == ran.convolution);
        CHECK_FALSE(claimed.step_check);
        CHECK(ran.inversion ==
              (method == Method::automatic ? !ran.convolution : method != Method::convolution));
        CHECK(ran.convolution ==
              (method == Method::automatic ? !ran.inversion : method != Method::inversion));
      }
    }
  }
}

TEST_CASE("auto falls to the other method when one refuses, and a named method does not") {
  for (const Method refuser : {Method::inversion, Method::convolution}) {
    const Evaluator evaluator =
        Seam::intercepted(law_of(paper_law), [&](const MethodCall& call, Real& /*ball*/) {
          if (call.method == refuser) throw NotCertified("out of reach");
        });
    const Value value = evaluator.evaluate(Quantity::cdf, Rational(23), {.digits = 10});
    CHECK(value.decimal == "3.739644045e-01");
    CHECK(value.enclosure.certificate.inversion == (refuser == Method::convolution));
    CHECK(value.enclosure.certificate.convolution == (refuser == Method::inversion));
    CHECK_THROWS_WITH_AS(
        static_cast<void>(evaluator.evaluate(Quantity::cdf, Rational(23), {.method = refuser})),
        doctest::Contains("out of reach"), NotCertified);
  }
}

TEST_CASE("a refusal suggests another method only where that has not been tried") {
  const Evaluator evaluator = Seam::intercepted(
      law_of(paper_law), [](const MethodCall& /*call*/, Real& /*ball*/) { throw NotCertified("no"); });
  const auto by = [&](Method method) {
    return evaluator.evaluate(Quantity::cdf, Rational(23), {.method = method});
  };
  CHECK_THROWS_WITH(by(Method::convolution), "no; use the method inversion or auto");
  CHECK_THROWS_WITH(by(Method::automatic), "no; and no");
}

TEST_CASE("beyond the reach of convolution, both applies the step check and says so") {
  const Value value = by_both(without_convolution(law_of(large_law)), Quantity::sf, Rational(2711300));
  CHECK(value.decimal == "3.26034269002063401475048873428e-01");
  CHECK(value.enclosure.certificate.inversion);
  CHECK(value.enclosure.certificate.step_check);
  CHECK(value.enclosure.certificate.total_check);
  CHECK_FALSE(value.enclosure.certificate.convolution);
  const Evaluator faulty = without_convolution(law_of(large_law), 1'000'000, tiny_fault());
  for (const Quantity quantity : {Quantity::pdf, Quantity::cdf}) {
    CHECK_THROWS_WITH_AS(by_both(faulty, quantity, Rational(2739800)), doctest::Contains("step check"),
                         Disagreement);
  }
}

TEST_CASE("the total check sees a factor common to all values, which the step check cannot") {
  for (const char* law : {large_law, "unbounded 7 0.5", "censored poisson:1e6 0.9 1 0 10",
                          "truncated binomial:9:0.1 0 1 0 10"}) {
    INFO(std::string(law));
    const Evaluator faulty = Seam::intercepted(law_of(law), [](const MethodCall& call, Real& ball) {
      if (call.method == Method::convolution) throw NotCertified("convolution is out of reach");
      ball *= Real(1 + tiny_fault(), call.bits + 16);
    });
    const Rational x = law_of(law).count().mean() * 271 / 100 + 30;
    CHECK_THROWS_WITH_AS(by_both(faulty, Quantity::pdf, x), doctest::Contains("total check"), Disagreement);
    const Certificate sound =
        by_both(without_convolution(law_of(law)), Quantity::pdf, x).enclosure.certificate;
    CHECK(sound.total_check);
    CHECK(sound.step_check == law_of(law).count().is_fixed());
  }
}

TEST_CASE("at large n, both methods run, and catch a factor, a shift or a dropped error in either") {
  const Law law = law_of(large_law);
  const Rational x = 2711300;
  const Evaluator sound(law);
  const Certificate certificate = by_both(sound, Quantity::sf, x).enclosure.certificate;
  CHECK((certificate.inversion && certificate.convolution && !certificate.step_check));
  // One evaluator, so that its lattice is built once.
  std::optional<std::pair<Method, Real>> planted;
  const Evaluator faulty = Seam::intercepted(law, [&](const MethodCall& call, Real& ball) {
    if (planted && planted->first == call.method) ball = planted->second;
  });
  for (const Method method : {Method::inversion, Method::convolution}) {
    const auto value_at = [&](const Rational& at, slong bits) {
      return ball_of(sound.enclose(Quantity::sf, at, bits, method));
    };
    const std::array faults{value_at(x, 128) * Real(1 + parse_number("1e-20").rational(), 200_bits),
                            value_at(x + Rational(1, 1024), 128), value_at(x, 128).at(80).midpoint().at(200)};
    for (const Real& fault : faults) {
      planted = {method, fault};
      CHECK_THROWS_WITH_AS(by_both(faulty, Quantity::sf, x), doctest::Contains("the methods disagree"),
                           Disagreement);
    }
  }
}

TEST_CASE("both refuses a value of a random count that nothing can check") {
  const Evaluator alone =
      Seam::intercepted(law_of("censored poisson:3 0.9 1 0 10"), [](const MethodCall& call, Real& /*ball*/) {
        if (call.method == Method::convolution || call.primitive != Primitive::pdf)
          throw NotCertified("out of reach");
      });
  CHECK_THROWS_WITH_AS(by_both(alone, Quantity::pdf, Rational(5)), doctest::Contains("nothing can check"),
                       NotCertified);
}

TEST_CASE("the step check passes a sound inversion and catches a fault, for every quantity and model") {
  const std::array quantities{Quantity::pdf,      Quantity::cdf,      Quantity::sf,
                              Quantity::stoploss, Quantity::quantile, Quantity::tvar};
  for (int trial = 0; trial < trials(18); ++trial) {
    Draws draws(trial);
    const Law law = random_law(draws, 6);
    const Quantity quantity = quantities.at(trial % quantities.size());
    const bool takes_probability = quantity == Quantity::quantile || quantity == Quantity::tvar;
    const Rational x = takes_probability ? draws.fraction() : random_point(draws, law);
    INFO(text_of(law), " ", name(quantity), " ", to_string(x));
    const Value value = by_both(without_convolution(law), quantity, x);
    if (value.enclosure.exact) continue;
    CHECK(value.enclosure.certificate.step_check);
    // With one term, the relation holds nothing but multiples of the faulty values.
    if (law.n() == 1) continue;
    CHECK_THROWS_AS(by_both(without_convolution(law, law.n(), tiny_fault()), quantity, x), Disagreement);
  }
}

TEST_CASE("the step check keeps its power in far tails, and where the stop-loss drops out of its relation") {
  const std::vector<std::array<const char*, 3>> cases{
      {"truncated 5 0.9 1 0 10", "cdf", "1e-60"},
      {"truncated 5 0.9 1 0 10", "sf", "49.999999999999999999999999999999"},
      {"censored 4 0.25 1 0 10", "stoploss", "17"},
      {"truncated 4 0.25 1 0 10", "stoploss", "17"}};
  for (const auto& one : cases) {
    INFO(std::string(one[0]), " ", std::string(one[1]));
    const Law law = law_of(one[0]);
    const Quantity quantity = parse_quantity(one[1]);
    const Number x = parse_number(one[2]);
    CHECK(by_both(without_convolution(law), quantity, x).decimal ==
          decimal_of(one[0], one[1], one[2], 30, Method::convolution));
    CHECK_THROWS_AS(by_both(without_convolution(law, law.n() + 1, tiny_fault()), quantity, x), Disagreement);
  }
}

TEST_CASE("the step check does not pass on balls that are too wide to fail") {
  const Evaluator vague = Seam::intercepted(law_of(paper_law), [](const MethodCall& call, Real& ball) {
    if (call.method == Method::convolution) throw NotCertified("convolution is out of reach");
    if (call.n == 9) ball.add_error(Real(1e-20, 64_bits));
  });
  CHECK_THROWS_AS(by_both(vague, Quantity::cdf, Rational(23)), NotCertified);

  // A constant solves the relation, but one this large drowns the pdf's term.
  const Evaluator drowned = Seam::intercepted(law_of(paper_law), [](const MethodCall& call, Real& ball) {
    if (call.method == Method::convolution) throw NotCertified("convolution is out of reach");
    if (call.primitive != Primitive::pdf) ball += ldexp(Real(1, 2_bits), 20000);
  });
  CHECK_THROWS_WITH_AS(by_both(drowned, Quantity::pdf, Rational(23)),
                       doctest::Contains("the step check could not reach"), NotCertified);
}
