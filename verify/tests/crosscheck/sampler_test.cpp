#include "crosscheck/sampling/sampler.hpp"

#include <Random123/threefry.h>
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "ball/real.hpp"
#include "laws.hpp"
#include "support/trials.hpp"

namespace paretosum::crosscheck {
namespace {

using detail::Real;
using testing::exactly;
using testing::law_of;

/// The stream as docs/reference/monte-carlo.md defines it.
double documented_uniform(std::uint64_t seed, std::uint64_t sum, std::uint64_t term) {
  const threefry4x64_ctr_t counter{{sum % 16, term, sum / 64, 0}};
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
        const Real v(documented_uniform(7, 2 * lanes + i, trial), 200_bits), term(sums.rest[i], 200);
        const Real shift(0x1p-42, 200_bits), stretch(0x1p-41, 200);
        CHECK(certainly_less(exact_term(recipe, v - shift) * (1 - stretch), term));
        CHECK(certainly_less(term, exact_term(recipe, v + shift) * (1 + stretch)));
      }
    }
  }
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
  CHECK(tally.at_upper_end > 800);
  CHECK(tally.at_most == std::vector<std::uint64_t>{0, 0, 1001 - tally.at_upper_end, 1001, 1001});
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
