#include "convolution/delay/count/count_tail.hpp"
#include "convolution/delay/count/rounded_term.hpp"
#include "convolution/delay/delay_equation.hpp"
#include "convolution/random_cases.hpp"
#include "law/rationals.hpp"

namespace paretosum::testing {
namespace {

using detail::DelayEquation;
using detail::StandardCount;
using detail::delay::CountTail;
using detail::delay::RoundedTerm;

constexpr slong mixture_bits = 70;

Real mean_of_term(const StandardLaw& law) {
  const Real at_zero = DelayEquation({law.term, 1}).enclose(Primitive::stoploss, ten_to_the(-60), 150);
  return hull(at_zero, at_zero + Real(ten_to_the(-60), 60_bits)) + Real(law.offset, 150_bits);
}

/// The primitive for m terms, from a fixed count.
Real for_count(const Case& given, unsigned long m) {
  const auto& [law, primitive, t] = given;
  const Rational excess = t - law.offset * m;
  if (m == 0 || (law.term.is_bounded() && excess >= law.term.cell_width * m)) {
    return {primitive == Primitive::cdf ? 1 : 0, mixture_bits};
  }
  if (excess > 0) return DelayEquation({law.term, m}).enclose(primitive, excess, mixture_bits);
  if (primitive == Primitive::stoploss) return mean_of_term(law) * m - Real(t, 150_bits);
  return {primitive == Primitive::sf ? 1 : 0, mixture_bits};
}

/// The counts from `first` to `last`, each convolved apart.
Real mixed_by_hand(const Case& given, unsigned long first, unsigned long last) {
  Real sum = Real::zero(mixture_bits);
  for (unsigned long m = first; m <= std::min<std::uint64_t>(last, given.law.count.most().value_or(last));
       ++m) {
    sum += given.law.count.mass(m, mixture_bits) * for_count(given, m);
  }
  return sum;
}

Real loosened(Real x, slong bits) {
  x.add_error(ldexp(x, -bits));
  return x;
}

TEST_CASE("a random count gives the mixture of fixed counts, each convolved apart") {
  for (int trial = 0; trial < trials(18); ++trial) {
    Draws draws(trial);
    const Case given = random_compound_case(draws);
    INFO("trial ", trial, ": ", given.text());
    // Beyond 24 terms these counts have less than 2^-45 of their mass.
    check_agreement(DelayEquation(given.law).enclose(given.primitive, given.t, 60),
                    loosened(mixed_by_hand(given, 0, 24), 30), 28);
  }
}

TEST_CASE("a random count reaches the bits asked, from any table, and agrees with a higher precision") {
  for (int trial = 0; trial < trials(30); ++trial) {
    Draws draws(trial);
    Case given = random_compound_case(draws);
    const slong bits = draws.integer(2, trial % 2 == 0 ? 12 : 60);
    const DelayEquation shared(given.law);
    if (given.primitive == Primitive::pdf && given.law.offset > 0)
      given.primitive = Primitive::sf;  // no gaps
    for (int point = 0; point < 3; ++point, given.t *= draws.fraction()) {
      INFO("trial ", trial, ": ", given.text());
      check_agreement(shared.enclose(given.primitive, given.t, bits),
                      DelayEquation(given.law).enclose(given.primitive, given.t, bits + 30), bits);
    }
  }
}

TEST_CASE("the rest of a count is enclosed, at any cut, tilt and precision") {
  int sharp = 0;
  const int count = trials(70);
  for (int trial = 0; trial < count; ++trial) {
    Draws draws(trial);
    Case given = random_compound_case(draws);
    given.law.count =
        StandardCount(trial % 2 == 0 ? Count::binomial(Number(9), Number(draws.log_uniform(1e-3, 0.6)))
                                     : Count::negative_binomial(Number(draws.log_uniform(0.1, 3)),
                                                                Number(fraction_of(999, 1000))));
    const auto last = static_cast<unsigned long>(draws.integer(0, 5));
    INFO("trial ", trial, ", cut at ", last, ": ", given.text());
    const double log2_t = detail::rough_log2(given.t);
    const CountTail::Cut cut{last, detail::delay::tilt_of(4 * draws.uniform() - 1 - log2_t),
                             RoundedTerm::octave_for(log2_t - static_cast<double>(draws.integer(0, 1) * 4))};
    const Real mean = given.primitive == Primitive::stoploss ? mean_of_term(given.law) : Real();
    const Real rest = CountTail(given.law, given.primitive, cut, mean, draws.integer(2, 150)).at(given.t);
    const Real truth = loosened(mixed_by_hand(given, last + 1, 10), 20);
    INFO(to_string(rest), " against ", to_string(truth));
    CHECK(rest.overlaps(truth));
    sharp += certainly_less(rest.radius(), truth * 8) ? 1 : 0;
  }
  CHECK(sharp >= count / 3);
}

TEST_CASE("a negative binomial's rest is bounded where the ratio of its masses still rises") {
  const StandardCount count(
      Count::negative_binomial(Number(fraction_of(1, 100)), Number(fraction_of(1, 100))));
  const Case given{{{Model::truncated, -1, 1}, count}, Primitive::cdf, 3};
  // 25 uniform terms add up to less than 3 with a chance below 2^-40.
  const Real truth = loosened(mixed_by_hand(given, 2, 24), 20);
  const Real rest = CountTail(given.law, given.primitive, {1, {}, 4}, Real(), 60).at(given.t);
  CHECK(rest.contains(truth));
  CHECK(certainly_less(rest.radius(), truth * 30));
}

TEST_CASE("each bound on the rest holds where it is nearly met") {
  // A binomial count of size m, cut at m - 1, has m terms alone for its rest.
  const auto check_rest = [](const detail::Term& term, const Rational& offset, long size, Primitive primitive,
                             const Rational& t, double log2_tilt, slong octave, long slack) {
    const Case given{{term, StandardCount(Count::binomial(Number(size), Number(fraction_of(1, 2)))), offset},
                     primitive,
                     t};
    INFO(given.text());
    const auto last = static_cast<unsigned long>(size - 1);
    const Real mean = primitive == Primitive::stoploss ? mean_of_term(given.law) : Real();
    const Real rest =
        CountTail(given.law, primitive, {last, detail::delay::tilt_of(log2_tilt), octave}, mean, 100).at(t);
    const Real truth = mixed_by_hand(given, last + 1, last + 1);
    INFO(to_string(rest), " against ", to_string(truth));
    CHECK(rest.overlaps(truth));
    CHECK(certainly_less(rest.radius(), truth * slack));
  };
  const detail::Term light{Model::unbounded, 3, 0};
  for (const Primitive primitive : every_primitive) {
    check_rest(light, 0, 1, primitive, ten_to_the(-3), 10, -8, 4);
    check_rest(light, 100, 1, primitive, fraction_of(201, 2), -4, 8, 1000);
    check_rest({Model::truncated, 0, 1000}, 0, 1, primitive, 500, -9, 12, 1000);
    check_rest({Model::truncated, -9, 1}, 0, 1, primitive, fraction_of(99, 100), 0, 4, 10000);
    if (primitive != Primitive::cdf) check_rest(light, 0, 1, primitive, 1000, -10, 0, 1);
  }
  // Past the first knot, a term at the bound and a small one make a density that no large term could.
  check_rest({Model::censored, 2, 1000}, 0, 2, Primitive::pdf, 1000, -10, 12, 1'000'000'000);
}

TEST_CASE("the rest of the mean is bounded where the count's masses barely fall") {
  const StandardCount count(Count::negative_binomial(Number(1), Number(fraction_of(3, 5))));
  const StandardLaw law{{Model::truncated, -1, 2}, count};
  // The masses are 0.6 * 0.4^m, and a term's mean is 1.
  const Real rest =
      CountTail(law, Primitive::stoploss, {0, {}, -100}, Real(1, 60_bits), 60).at(ten_to_the(-9));
  CHECK(rest.contains(Real(fraction_of(2, 3) - ten_to_the(-9) * 2 / 5, 60_bits)));
  CHECK(certainly_less(rest.radius(), Real(2, 60_bits)));
}

TEST_CASE("a rounded term's discount is just above the true one") {
  // For a uniform term on [1, 2), E exp(-3 X) = (exp(-3) - exp(-6)) / 3.
  const StandardLaw law{{Model::truncated, -1, 1}, StandardCount(Count::poisson(Number(1))), 1};
  const double discount = mag_get_d(RoundedTerm(law, 4).discount({3, 0}).get());
  const double truth = (std::exp(-3) - std::exp(-6)) / 3;
  CHECK(discount > truth);
  CHECK(discount < 1.1 * truth);
}

TEST_CASE("a compound cdf jumps by the atom's mass, and the density jumps where one term starts") {
  const StandardLaw law{{Model::censored, 1, 3}, StandardCount(Count::poisson(Number(2))), fraction_of(1, 2)};
  const DelayEquation method(law);
  const auto jump = [&](Primitive primitive, const Rational& t) {
    return loosened(method.enclose(primitive, t, 120) - method.enclose(primitive, t - ten_to_the(-40), 120),
                    100);
  };
  const Real none = exp(Real(-2, 150_bits));
  check_agreement(jump(Primitive::cdf, 7), none * 2 / 16, 95);
  check_agreement(-jump(Primitive::sf, 7), none * 2 / 16, 95);
  check_agreement(jump(Primitive::pdf, 4), none, 95);
}

TEST_CASE("far in an unbounded tail, one large term makes a compound sum, at a cost that does not grow") {
  const StandardLaw law{
      {Model::unbounded, fraction_of(3, 2), 0}, StandardCount(Count::poisson(Number(3))), 2};
  const DelayEquation method(law);
  const Rational t = ten_to_the(3000);
  const Real sf = loosened(3 * Real(ten_to_the(-4500), 200_bits), 150);
  CHECK(method.is_routine(Primitive::sf, t, 60));
  check_agreement(method.enclose(Primitive::sf, t, 60), sf, 60);
  check_agreement(method.enclose(Primitive::pdf, t, 60), sf * 3 / 2 / Real(t, 200_bits), 60);
  check_agreement(method.enclose(Primitive::stoploss, t, 60), sf * 2 * Real(t, 200_bits), 60);
}

TEST_CASE("a count that is out of reach costs infinity, and is refused") {
  const detail::Term term{Model::censored, fraction_of(9, 10), 10};
  for (const auto& [mean, t] : {std::pair(1'000'000L, Rational(2'710'000)), std::pair(10L, ten_to_the(30))}) {
    const DelayEquation method({term, StandardCount(Count::poisson(Number(mean)))});
    CHECK(std::isinf(method.cost(Primitive::sf, t, 120, 1)));
    CHECK_FALSE(method.is_routine(Primitive::sf, t, 120));
    CHECK_THROWS_WITH_AS((void)method.enclose(Primitive::sf, t, 120), doctest::Contains("mean count"),
                         NotCertified);
  }
}

}  // namespace
}  // namespace paretosum::testing
