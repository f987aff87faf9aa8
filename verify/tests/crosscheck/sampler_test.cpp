#include "crosscheck/sampling/sampler.hpp"

#include <Random123/threefry.h>
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ball/real.hpp"
#include "law/standard_count.hpp"
#include "laws.hpp"
#include "support/trials.hpp"

namespace paretosum::crosscheck {
namespace {

using detail::Real;
using testing::exactly;
using testing::law_of;

/// The stream as docs/proofs/simulation.md defines it.
double documented_uniform(std::uint64_t seed, std::uint64_t sum, std::uint64_t term,
                          std::uint64_t stream = 0) {
  const threefry4x64_ctr_t counter{{sum % 16, term, sum / 64, stream}};
  const threefry4x64_key_t key{{seed, 0, 0, 0}};
  return std::ldexp(static_cast<double>(threefry4x64(counter, key).v[sum % 64 / 16] >> 12U) + 0.5, -52);
}

Real exact_term(const TermRecipe& recipe, const Real& v) {
  return expm1(-log1p(-Real(recipe.mass, 200_bits) * v) * Real(recipe.inverse_alpha, 200_bits));
}

TEST_CASE("each kernel's term is the exact one for a uniform nearby, to the stated accuracy") {
  for (int trial = 0; trial < testing::trials(60); ++trial) {
    CAPTURE(trial);
    testing::Draws draws(trial);
    // A third of the trials straddle each of the two switches between series and formula.
    const double mass = draws.log_uniform(trial % 3 == 0 ? 1e-3 : 1e-30, trial % 3 == 0 ? 4e-3 : 1).get_d();
    const TermRecipe recipe{draws.log_uniform(1e-3, trial % 3 == 1 ? 4e-3 : 30).get_d(),
                            trial % 3 == 1 ? 1 : mass};
    for (const Kernel& kernel : usable_kernels()) {
      Sums sums;
      kernel.add_terms(recipe, {7, 2, static_cast<std::uint64_t>(trial), trial + 1UL}, sums);
      for (std::size_t i = 0; i < lanes; ++i) {
        const Real v(documented_uniform(7, 2 * lanes + i, trial), 200_bits), term(sums.rest[i], 200_bits);
        const Real shift(0x1p-42, 200_bits), stretch(0x1p-41, 200_bits);
        CHECK(certainly_less(exact_term(recipe, v - shift) * (1 - stretch), term));
        CHECK(certainly_less(term, exact_term(recipe, v + shift) * (1 + stretch)));
      }
    }
  }
}

TEST_CASE("a density that rises is drawn to the stated accuracy, even where its mass would overflow") {
  for (const char* alpha : {"0", "-1e-30", "-0.3", "-1", "-7.5", "-40", "-3000"}) {
    for (const char* tau : {"1e-9", "0.002", "10", "1e15"}) {
      CAPTURE(std::string(alpha) + " " + tau);
      const Real a(Rational(-exactly(alpha)), 400_bits), log_bound = log1p(Real(exactly(tau), 400_bits));
      std::vector<double> uniforms;
      for (std::size_t i = 0; i < lanes; ++i) uniforms.push_back(documented_uniform(3, i, 0));
      std::sort(uniforms.begin(), uniforms.end());
      for (const Kernel& kernel : usable_kernels()) {
        const Sampler sampler(law_of("truncated", "1", alpha, tau), kernel);
        const std::vector<Rational> terms = sampler.sorted_sums({lanes, 3}, 53);
        REQUIRE(terms.size() == lanes);
        for (std::size_t i = 0; i < lanes; ++i) {
          const Real y = log1p(Real(terms[i], 400_bits));
          const Real cdf = a.is_positive() ? expm1(a * y) / expm1(a * log_bound) : y / log_bound;
          CHECK(std::abs(cdf.estimate() - uniforms[i]) < sampler.bias() / 4);
        }
      }
    }
  }
}

TEST_CASE("a count is the least whose cdf reaches its uniform") {
  const auto number = [](const char* text) { return parse_number(text); };
  for (const Count& count :
       {Count::poisson(number("1e-9")), Count::poisson(number("3.7")), Count::poisson(number("900")),
        Count::binomial(number("1"), number("0.4")), Count::binomial(number("2000"), number("0.99")),
        Count::binomial(number("1e12"), number("2e-12")),
        Count::negative_binomial(number("0.05"), number("0.02")),
        Count::negative_binomial_of_mean(number("1e12"), number("6")),
        Count::negative_binomial_of_mean(number("300.5"), number("700"))}) {
    CAPTURE(to_string(count.mean()));
    const detail::StandardCount exact(count);
    std::vector<double> cdf{0};  // P(N < k)
    const Lanes counts = CountSampler(count, {}).draw(9, 4);
    for (std::size_t i = 0; i < lanes; ++i) {
      const auto k = static_cast<std::size_t>(counts[i]);
      while (cdf.size() < k + 2) cdf.push_back(cdf.back() + exact.mass(cdf.size() - 1, 64).estimate());
      const double uniform = documented_uniform(9, 4 * lanes + i, 0, 1);
      CHECK((cdf[k] < uniform && uniform <= cdf[k + 1]));
    }
  }
}

TEST_CASE("a count of a billion is nearly normal, and a sure count is that") {
  const Rational mean = 1'000'000'000;
  for (const auto& [count, variance] : {std::pair(Count::poisson(mean), 1e9),
                                        {Count::binomial(Rational(4 * mean), Rational(1, 4)), 0.75e9},
                                        {Count::negative_binomial_of_mean(mean, mean), 2e9}}) {
    const Lanes counts = CountSampler(count, {}).draw(9, 0);
    for (std::size_t i = 0; i < lanes; ++i) {
      const double normal_cdf = std::erfc((1e9 - counts[i]) / std::sqrt(2 * variance)) / 2;
      CHECK(std::abs(normal_cdf - documented_uniform(9, i, 0, 1)) < 1e-4);
    }
  }
  for (const auto& [count, sure] : {std::pair(Count::poisson(Rational(0)), 0),
                                    {Count::binomial(Rational(7), Rational(1)), 7},
                                    {Count::binomial(Rational(7), Rational(1 - exactly("1e-400"))), 7}}) {
    const Lanes counts = CountSampler(count, {}).draw(1, 0);
    CHECK(std::count(counts.begin(), counts.end(), sure) == lanes);
  }
}

TEST_CASE("sums of a random count use each term of their block once") {
  const Count count = Count::negative_binomial_of_mean(Rational(1, 2), Rational(150));
  const Kernel kernel = usable_kernels().front();
  const TermRecipe recipe{.inverse_alpha = 0.25, .censored_from = 0.9, .deductible = 0.1};
  const Sums sums = Drawing(count, kernel, recipe, {lanes, 5}).block(0);
  const auto total = [](const Lanes& values, std::size_t first = lanes) {
    return std::accumulate(values.begin(), values.begin() + first, 0.0);
  };
  const auto terms = static_cast<std::uint64_t>(total(sums.terms));
  Sums rows, last;
  kernel.add_terms(recipe, {5, 0, 0, terms / lanes}, rows);
  kernel.add_terms(recipe, {5, 0, terms / lanes, terms / lanes + 1}, last);
  CHECK(total(sums.censored) == total(rows.censored) + total(last.censored, terms % lanes));
  CHECK(total(sums.rest) ==
        doctest::Approx(total(rows.rest) + total(last.rest, terms % lanes)).epsilon(1e-12));
}

TEST_CASE("an atom counts at its own point and not a hair before, also where terms start above 0") {
  // Each term is 1/3 + 1/7 with probability 7/8.
  const Sampler sampler(
      testing::law_from("model=censored count=poisson count_mean=2 alpha=1 mu=1/3 cover=10/21"));
  const Rational atom(20, 21), hair = exactly("1e-40");
  const Tally tally = sampler.tally({20'000, 1, 3}, {-hair, 0, atom - hair, atom});
  CHECK(tally.at_most[0] == 0);
  CHECK(tally.at_most[1] == tally.at_atom.at(0));
  CHECK(tally.at_most[3] - tally.at_most[2] == tally.at_atom.at(atom));
  CHECK(static_cast<double>(tally.at_atom.at(atom)) ==
        doctest::Approx(20'000 * 2 * std::exp(-2) * 49 / 64).epsilon(0.06));
  CHECK(sampler.tally({20'000, 1, 1}, {-hair, 0, atom - hair, atom}).at_most == tally.at_most);
}

TEST_CASE("a seed gives the same tally on any number of threads and with each kernel") {
  const std::vector<Rational> points{3, 10, 20, 45};
  const Tally first = Sampler(testing::paper_law()).tally({60'001, 5, 1}, points);
  for (const unsigned threads : {2, 7}) {
    CHECK(Sampler(testing::paper_law()).tally({60'001, 5, threads}, points).at_most == first.at_most);
  }
  for (const Kernel& kernel : usable_kernels()) {
    CHECK(Sampler(testing::paper_law(), kernel).tally({60'001, 5, 2}, points).at_most == first.at_most);
  }
  CHECK(Sampler(testing::paper_law()).tally({60'001, 6, 1}, points).at_most != first.at_most);
}

TEST_CASE("a long sum has each of its terms once, and the same bits on any number of threads") {
  constexpr std::uint64_t n = 5003;
  const Sampler sampler(law_of("unbounded", "5003", "2", ""));
  const std::vector<Rational> sums = sampler.sorted_sums({lanes, 5, 1}, 53);
  CHECK(sampler.sorted_sums({lanes, 5, 3}, 53) == sums);

  Sums in_one_run;
  usable_kernels().front().add_terms({.inverse_alpha = 0.5}, {5, 0, 0, n}, in_one_run);
  std::sort(in_one_run.rest.begin(), in_one_run.rest.end());
  REQUIRE(sums.size() == lanes);
  for (std::size_t i = 0; i < lanes; ++i) {
    CHECK(sums[i].get_d() == doctest::Approx(in_one_run.rest[i]).epsilon(1e-12));
  }
}

TEST_CASE("just the sums asked for are counted, and the atom only at the upper end") {
  const Sampler sampler(law_of("censored", "2", "0.1", "1"));
  const Tally tally = sampler.tally({1001}, {-1, 0, 2 - exactly("1e-40"), 2, 3});
  CHECK(tally.at_atom.at(2) > 800);
  CHECK(tally.at_most == std::vector<std::uint64_t>{0, 0, 1001 - tally.at_atom.at(2), 1001, 1001});
}

TEST_CASE("small terms are not rounded away beside a huge censored one") {
  // Both terms are censored, or just one, or neither; and one in 500 of the others is below 6.
  const Sampler sampler(law_of("censored", "2", "0.001", "1e30"));
  const Tally tally = sampler.tally({100'000}, {exactly("1e30"), exactly("1e30") + 6});
  const double expected = 100'000 * 2 * std::pow(1e30, -0.001) * (1 - std::pow(7, -0.001));
  CHECK(std::abs(static_cast<double>(tally.at_most[1] - tally.at_most[0]) - expected) <
        5 * std::sqrt(expected));
}

TEST_CASE("the sampler knows what doubles cannot follow") {
  CHECK_FALSE(Sampler(law_of("truncated", "2", "1", "1e-400")).is_usable());
  CHECK_FALSE(Sampler(law_of("unbounded", "2", "1e400", "")).is_usable());
  const Sampler sampler(law_of("unbounded", "2", "0.001", ""));
  CHECK(sampler.resolves(exactly("1e280")));
  CHECK_FALSE(sampler.resolves(exactly("1e400")));
}

TEST_CASE("a Stop ends the drawing") {
  const std::atomic<bool> interrupted = true;
  const Sample sample{1'000'000'000'000, 1, 2, {.interrupted = &interrupted}};
  CHECK_THROWS_AS(static_cast<void>(Sampler(testing::paper_law()).tally(sample, {1})), Stopped);
}

}  // namespace
}  // namespace paretosum::crosscheck
