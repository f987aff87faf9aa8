#include <doctest/doctest.h>

#include "inversion/inversion.hpp"
#include "inversion/path_inversion.hpp"
#include "inversion/random_laws.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

Real by_path(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
             std::optional<Side> side = {}) {
  static GaussRules rules(1e7);
  Real value = invert_along_path(law, primitive, t, bits, rules, {}, side);
  CHECK(value.accurate_bits() >= bits);
  return value;
}

/// The mixture over the counts up to `most`, each by the hyperbolas, and a bound on the rest.
Real mixture_of_fixed(const StandardLaw& law, Primitive primitive, const Rational& t, std::uint64_t most) {
  constexpr slong bits = 50;
  Real sum = primitive == Primitive::cdf ? law.count.mass(0, bits) : Real::zero(bits);
  Real rest = law.count.mass_of_some(4 * bits);
  for (std::uint64_t n = 1; n <= most; ++n) {
    const Real mass = law.count.mass(n, 4 * bits);
    rest -= mass;
    const Rational u = t - law.offset * whole(n);
    if (law.term.is_bounded() && u >= law.term.cell_width * whole(n)) {
      if (primitive == Primitive::cdf) sum += mass;
    } else if (arb_is_zero(mass.get()) == 0) {
      sum += mass * Inversion({law.term, n}).enclose(primitive, u, bits);
    }
  }
  sum.add_error(primitive == Primitive::pdf ? rest * term_density(law.term, 0, bits) : rest);
  return sum;
}

}  // namespace

TEST_CASE("a path for a random count, down to a few bits, contains the mixture of fixed counts") {
  for (int trial = 0; trial < trials(24); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    StandardLaw law = draw_standard_law(draws, 1);
    const Rational mean = draws.log_uniform(1e-4, 0.03);
    law.count = trial % 3 == 0   ? binomial_count(4, draws.fraction())
                : trial % 3 == 1 ? poisson_count(mean)
                                 : negative_binomial_count(draws.log_uniform(0.3, 9), mean);
    const Rational cell = law.term.is_bounded() ? law.term.cell_width : Rational(5);
    const Rational t =
        trial % 2 == 0 ? Rational(cell * draws.integer(1, 2)) : Rational(cell * 2 * draws.fraction());
    const auto primitive = static_cast<Primitive>(draws.integer(0, 2));
    const Real mixture = mixture_of_fixed(law, primitive, t, 10);
    CHECK(mixture.accurate_bits() >= 12);
    CHECK(by_path(law, primitive, t, draws.integer(2, 30)).overlaps(mixture));
  }
}

TEST_CASE("a path for terms with an offset contains the mixture of fixed counts") {
  for (const Model model : {Model::unbounded, Model::censored, Model::truncated}) {
    const Term term{model, Rational(3, 2), model == Model::unbounded ? 0 : 80};
    for (const StandardCount& count : {binomial_count(5, Rational(1, 3)), poisson_count(Rational(1, 50))}) {
      const StandardLaw law{term, count, Rational(1, 2)};
      for (const Rational t : {40, 130}) {
        CAPTURE(t);
        const Real mixture = mixture_of_fixed(law, Primitive::sf, t, 8);
        CHECK(mixture.accurate_bits() >= 25);
        CHECK(by_path(law, Primitive::sf, t, t == 40 ? 3 : 25).overlaps(mixture));
      }
    }
  }
}

TEST_CASE("a cdf from the right of 0 and an sf from the left add up to 1") {
  const Term heavy{Model::unbounded, Rational(3, 2), 0};
  const Term censored{Model::censored, Rational(9, 10), 10};
  const std::vector<std::pair<StandardLaw, Rational>> cases{
      {{heavy, poisson_count(10'000), 1}, 30'000},
      {{heavy, negative_binomial_count(Rational(1, 2), 1'000'000), 1}, 3'000'000},
      {{heavy, 1000}, 1900},
      {{{Model::unbounded, Rational(1, 100), 0}, poisson_count(1000)}, Rational(power_of_ten(320))},
      {{censored, poisson_count(3)}, 10},
      {{censored, negative_binomial_count(Rational(1, 2), 1'000'000'000)}, 2'000'000'000},
      {{{Model::truncated, -3, 4}, binomial_count(100'000, Rational(1, 10)), 2}, 47'700}};
  for (const auto& [law, t] : cases) {
    const double log2_point = rough_log2(t);
    CAPTURE(log2_point);
    const Real cdf = by_path(law, Primitive::cdf, t, 40, Side::lower_tail);
    const Real sf = by_path(law, Primitive::sf, t, 40, Side::upper_tail);
    CHECK((cdf + sf).contains(Real(1, 2_bits)));
    CHECK(certainly_less(Real(0.01, 2_bits), min(cdf, sf)));
  }
}

TEST_CASE("a path is narrow for a tiny alpha, where the point is a thousand octaves out") {
  const StandardLaw law{{Model::unbounded, Rational(1, 500), 0},
                        negative_binomial_count(3, Rational(1, 1000))};
  const Rational t(power_of_ten(300));
  const Real mixture = mixture_of_fixed(law, Primitive::cdf, t, 3);
  CHECK(mixture.accurate_bits() >= 36);
  CHECK(by_path(law, Primitive::cdf, t, 30).overlaps(mixture));
}

TEST_CASE("a path passes the revivals of a sum that is nearly a lattice") {
  // Only 60 terms fit with any weight: 61 start past the point, and 59 fall short of it but for 1e-12.
  const StandardLaw law{{Model::unbounded, 100, 0}, negative_binomial_count(2, 50), 1};
  const Rational t(303, 5);
  Real expected = law.count.mass(60, 80) * by_path({law.term, 60}, Primitive::cdf, t - 60, 40);
  for (std::uint64_t n = 0; n < 60; ++n) expected += law.count.mass(n, 80);
  expected.add_error(by_path({law.term, 59}, Primitive::sf, t - 59, 4));
  CHECK(expected.accurate_bits() >= 30);
  CHECK(by_path(law, Primitive::cdf, t, 12).overlaps(expected));
}

TEST_CASE("a path gives Irwin and Hall's law, down to a few bits") {
  constexpr long n = 40;
  for (const Rational& t : {Rational(1, 2), Rational(7), Rational(41, 2), Rational(39)}) {
    CAPTURE(t);
    Real cdf = Real::zero(600);
    for (long k = 0; k < t; ++k) {
      cdf += binomial(n, k, 600) * pow(Real(Rational(t - k), 600_bits), n) * (k % 2 == 0 ? 1 : -1);
    }
    for (long k = 2; k <= n; ++k) cdf = cdf / k;
    const StandardLaw law = fixed_sum(Model::truncated, n, -1, 1);
    CHECK(by_path(law, Primitive::cdf, t, 3).overlaps(cdf));
    CHECK(by_path(law, Primitive::sf, t, 50).overlaps(1 - cdf));
  }
}

TEST_CASE("a path for one term gives its own law, for a shape of 0 or less") {
  for (const Rational& alpha : {Rational(0), Rational(-power_of_two(-70)), Rational(power_of_two(-70) - 2),
                                Rational(-5, 2), Rational(-200)}) {
    CAPTURE(alpha);
    const StandardLaw law = fixed_sum(Model::truncated, 1, alpha, 9);
    for (const Rational& t : {Rational(1, 2), Rational(899, 100)}) {
      CHECK(by_path(law, Primitive::pdf, t, 4).overlaps(term_density(law.term, t, 80)));
      CHECK(by_path(law, Primitive::sf, t, 30).overlaps(term_sf(law.term, t, 80)));
    }
  }
}
