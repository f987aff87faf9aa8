#include <doctest/doctest.h>

#include "inversion/compound_draws.hpp"
#include "inversion/hyperbola/count_mixture.hpp"
#include "inversion/nearby_counts.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

/// Inside the support of up to four terms, and often on a knot.
Rational draw_mixture_point(Draws& draws, const StandardLaw& law) {
  const long terms = draws.integer(1, 3);
  Rational knot = law.offset * terms + law.term.cell_width * draws.integer(0, terms);
  if (knot > 0 && draws.integer(0, 1) == 0) return knot;
  return knot + (law.term.is_bounded() ? law.term.cell_width : Rational(20)) * draws.fraction();
}

Real by_fixed_inversion(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                        std::uint64_t most_counts) {
  const auto fixed = [&](std::uint64_t k, Primitive wanted, const Rational& point, slong accuracy) {
    return Inversion({law.term, k}).enclose(wanted, point, accuracy);
  };
  return mix_nearby_counts(law, primitive, t, bits, most_counts, fixed, {});
}

}  // namespace

TEST_CASE("a binomial count, with or without an offset, is the mixture of its fixed counts") {
  for (int trial = 0; trial < trials(30); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Term term = draw_shared_term(draws);
    const StandardLaw law{term, binomial_count(4, draws.fraction()),
                          trial % 3 == 0 ? Rational(0) : draws.log_uniform(0.05, 3)};
    const Rational t = draw_mixture_point(draws, law);
    const Primitive primitive = draw_primitive(draws, law);
    const Real truth = plain_mixture(law, primitive, t, 4, 70);
    if (!truth.is_positive()) continue;
    const slong bits = draws.integer(2, 40);
    const Real value = Inversion(law).enclose(primitive, t, bits);
    CHECK(value.accurate_bits() >= bits);
    CHECK(truth.accurate_bits() >= 60);
    CHECK(value.overlaps(truth));
  }
}

TEST_CASE("a mixture over counts, down to a few bits, contains its value at many more") {
  for (int trial = 0; trial < trials(30); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Term term = draw_shared_term(draws);
    const StandardLaw law{term, draw_count_near(draws, draws.log_uniform(0.1, 6)),
                          draws.log_uniform(0.05, 3)};
    const Rational t = draw_mixture_point(draws, law);
    const auto order = static_cast<int>(draws.integer(0, 2));
    const slong level = draws.integer(2, 30);
    const Real coarse = CountMixture(law, level).at(order, t, {});
    const Real fine = CountMixture(law, 90).at(order, t, {});
    CHECK(coarse.contains(fine));
    CHECK(fine.radius().log2_estimate() < -60);
    CHECK(coarse.radius().log2_estimate() < static_cast<double>(24 - level));
  }
}

TEST_CASE("a mixture over counts holds its value where only the window, or only the rule, is coarse") {
  const StandardLaw law{{Model::unbounded, 2, 0}, poisson_count(30), Rational(1, 10)};
  const Real truth = CountMixture(law, 80).at(1, 100, {});
  const auto with_rule_of = [&](slong level) {
    return [&law, level](HyperbolaPlan& plan) { plan = plan_hyperbola(law, 0, {3, 128}, level, {}); };
  };
  for (const auto& [window, rule] : {std::pair{4, 80}, std::pair{80, 10}}) {
    const Real value = CountMixture(law, window, {}, with_rule_of(rule)).at(1, 100, {});
    CHECK(value.contains(truth));
    CHECK(value.accurate_bits() >= 0);
    CHECK(value.accurate_bits() < 50);
  }
}

TEST_CASE("the bounds on a count's tails hold and are close, and its tails add up") {
  for (const StandardCount& count :
       {poisson_count(40), binomial_count(90, Rational(2, 5)), negative_binomial_count(8, 40)}) {
    const std::vector<Real> masses = count_masses(count, {1, 900}, 200, {});
    for (const std::uint64_t k : {3, 12, 60, 85}) {
      Real below;
      Real above;
      Real up_to = count.mass(0, 200);
      for (std::uint64_t i = 1; i <= 900; ++i) {
        if (i != k) (i < k ? below : above) += masses[i - 1] * i;
        if (i <= k) up_to += masses[i - 1];
      }
      CHECK_FALSE(certainly_less(terms_below(count, k), below));
      CHECK_FALSE(certainly_less(terms_above(count, k), above));
      CHECK(certainly_less(k < 40 ? terms_below(count, k) / below : terms_above(count, k) / above,
                           Real(3, 2_bits)));
      const CountTails tails = count_tails(count, k, 60, {});
      CHECK(tails.up_to.overlaps(up_to));
      CHECK(tails.above.overlaps(1 - up_to));
      CHECK(std::min(tails.up_to.accurate_bits(), tails.above.accurate_bits()) >= 60);
    }
  }
}

TEST_CASE("a long tail of the count is cut off with a bound on the rest") {
  const StandardCount count = negative_binomial_count(8, 40);
  Real truth;
  for (const Real& mass : count_masses(count, {201, 2500}, 400, {})) truth += mass;
  const Real above = count_tails(count, 200, 60, {}).above;
  CHECK(above.contains(truth));
  CHECK(above.accurate_bits() >= 60);
}

TEST_CASE("the counts below the last one are bounded where only the last is taken") {
  const StandardLaw law{{Model::censored, Rational(3, 2), 1}, binomial_count(5, Rational(3, 5)), 1};
  const Rational t(799, 100);
  for (const Primitive primitive : {Primitive::pdf, Primitive::cdf, Primitive::stoploss}) {
    const Real value = by_fixed_inversion(law, primitive, t, 30, 1);
    CHECK(value.is_finite());
    CHECK(value.contains(plain_mixture(law, primitive, t, 5, 60)));
  }
}

TEST_CASE("the counts near a point enclose the value, however few of them are taken") {
  const StandardLaw law{{Model::censored, Rational(3, 2), 1}, poisson_count(5), 1};
  const Rational t(77, 10);
  for (const Primitive primitive : {Primitive::pdf, Primitive::cdf, Primitive::sf, Primitive::stoploss}) {
    const Real truth = Inversion(law).enclose(primitive, t, 80);
    for (const std::uint64_t most : {1, 2, 3, 9}) {
      CAPTURE(most);
      const Real value = by_fixed_inversion(law, primitive, t, 30, most);
      CHECK(value.contains(truth));
      CHECK((value.accurate_bits() >= 30) == (most == 9));
    }
  }
}

TEST_CASE("without an offset, the counts near a point serve where nearly all terms are censored") {
  const StandardLaw law{{Model::censored, 1, Rational(1, 1000)}, poisson_count(12)};
  const Rational t(115, 10'000);
  for (const Primitive primitive : {Primitive::pdf, Primitive::sf}) {
    const Real value = by_fixed_inversion(law, primitive, t, 20, 30);
    CHECK(value.accurate_bits() >= 20);
    CHECK(value.overlaps(Inversion(law).enclose(primitive, t, 40)));
  }
}

TEST_CASE("with an offset and a small count, the two tails from their own sides add up to 1") {
  for (const Term& term : {Term{Model::truncated, 0, 9}, Term{Model::unbounded, 1, 0}}) {
    const Inversion inversion({term, binomial_count(9, Rational(1, 5)), 1});
    const Rational t(43, 10);
    const Real total =
        inversion.enclose_directly(Primitive::cdf, t, 40) + inversion.enclose_directly(Primitive::sf, t, 40);
    CHECK(total.accurate_bits() >= 38);
    CHECK(total.contains(Real(1, 2_bits)));
  }
}

TEST_CASE("a million terms that hardly vary make a staircase") {
  const StandardLaw law{{Model::truncated, -1, Rational(1, 10'000'000)}, poisson_count(1'000'000), 1};
  // The sum of a million uniform terms is symmetric about its mean.
  const Real value = Inversion(law).enclose(Primitive::cdf, 1'000'000 + Rational(1, 20), 60);
  const Real expected = count_tails(law.count, 999'999, 80, {}).up_to + law.count.mass(1'000'000, 80) / 2;
  CHECK(value.accurate_bits() >= 60);
  CHECK(value.overlaps(expected));
}
