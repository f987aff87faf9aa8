#include "crosscheck/monte_carlo.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "crosscheck/sampling/sampler.hpp"
#include "laws.hpp"
#include "support/trials.hpp"

namespace paretosum::crosscheck {
namespace {

using testing::law_of;
using testing::paper_law;
using CheckOutcome = MonteCarloCheck::Outcome;

TEST_CASE("the band is that of Dvoretzky, Kiefer and Wolfowitz, shared with the atom's test") {
  const MonteCarloSettings settings{.samples = 20'000};
  const MonteCarloCheck truncated = check_by_monte_carlo(Evaluator(paper_law("truncated")), settings);
  const MonteCarloCheck censored = check_by_monte_carlo(Evaluator(paper_law()), settings);
  CHECK(2 * std::exp(-2 * 20'000 * std::pow(truncated.band, 2)) / 1e-9 == doctest::Approx(1));
  CHECK(2 * std::exp(-2 * 20'000 * std::pow(censored.band, 2)) / 1e-9 == doctest::Approx(0.5));
  CHECK(truncated.outcome == CheckOutcome::passed);
  CHECK(censored.outcome == CheckOutcome::passed);
  CHECK(censored.frequencies.size() == 19);
}

TEST_CASE("a sampler of another law is caught") {
  const Evaluator evaluator(paper_law());
  for (const Law& wrong :
       {paper_law("truncated"), law_of("unbounded", "10", "0.9", ""), law_of("censored", "10", "0.92", "10"),
        law_of("censored", "10", "0.9", "10", "1"), law_of("censored", "9", "0.9", "10")}) {
    CHECK(check_by_monte_carlo(evaluator, {.samples = 300'000, .wrong_law = wrong}).outcome ==
          CheckOutcome::failed);
  }
}

TEST_CASE("the atom's test sees a mass far inside the band") {
  const Law censored = law_of("censored", "1", "1", "1000");
  const MonteCarloCheck too_few = check_by_monte_carlo(
      Evaluator(censored), {.samples = 100'000, .wrong_law = law_of("truncated", "1", "1", "1000")});
  const MonteCarloCheck too_many = check_by_monte_carlo(
      Evaluator(censored), {.samples = 100'000, .wrong_law = law_of("censored", "1", "1", "400")});
  for (const MonteCarloCheck& check : {too_few, too_many}) {
    CHECK(check.largest_gap < check.band);
    CHECK(check.outcome == CheckOutcome::failed);
  }
}

TEST_CASE("rounding raises no false alarm at the edges of the domain") {
  for (const Law& law : {law_of("censored", "3", "0.001", "1e15"), law_of("censored", "2", "0.01", "1e40"),
                         law_of("censored", "2", "0.001", "1e400"), law_of("censored", "3", "0.001", "1e-9"),
                         law_of("truncated", "3", "0.001", "1e-9"), law_of("truncated", "2", "1000", "1e-40"),
                         law_of("truncated", "2", "0.001", "1e15"), law_of("censored", "3", "1000", "1e15"),
                         law_of("censored", "4", "2", "100000000000000000001", "1e20"),
                         law_of("unbounded", "3", "1000", "", "-1e30", "1e-30"),
                         law_of("unbounded", "2", "0.001", ""), law_of("censored", "1", "1/3", "1/3")}) {
    CAPTURE(to_string(law.alpha()));
    CAPTURE(to_string(law.tau()));
    std::vector<Rational> knots;
    for (std::uint64_t j = 0; law.is_bounded() && j <= law.n(); ++j) knots.push_back(law.knot(j));
    CHECK(check_by_monte_carlo(Evaluator(law), {.samples = 200'000}, knots).outcome == CheckOutcome::passed);
  }
}

TEST_CASE("random laws pass") {
  for (int trial = 0; trial < testing::trials(12); ++trial) {
    CAPTURE(trial);
    testing::Draws draws(trial);
    const auto model = static_cast<Model>(trial % 3);
    const Rational beta = draws.log_uniform(1e-6, 1e6),
                   mu = draws.log_uniform(1e-3, 1e18) * draws.integer(-1, 1);
    const Number tau =
        model == Model::unbounded ? Number::infinity() : Rational(mu + beta * draws.log_uniform(1e-9, 1e15));
    const Law law(model, draws.integer(1, 8), draws.log_uniform(1e-3, 1e3), beta, mu, tau);
    CHECK(check_by_monte_carlo(Evaluator(law), {.samples = 100'000, .seed = trial + 0UL}).outcome ==
          CheckOutcome::passed);
  }
}

TEST_CASE("counts, deductibles and shapes of 0 or less pass") {
  for (const char* text :
       {"model=censored count=poisson count_mean=3 alpha=2 beta=1000 mu=1000 deductible=2000 cover=8000",
        "model=censored count=binomial count_size=4 count_prob=0.6 alpha=0.9 mu=2 deductible=0.5 tau=3",
        "model=truncated count=negative-binomial count_size=0.5 count_mean=1 alpha=-2 deductible=1 tau=4",
        "model=unbounded count=poisson count_mean=1e-9 alpha=1.5",
        "model=censored n=3 alpha=1 deductible=1 tau=3", "model=truncated n=3 alpha=0 tau=100",
        "model=censored count=poisson count_mean=0 alpha=1 tau=2"}) {
    CAPTURE(std::string(text));
    const MonteCarloCheck check =
        check_by_monte_carlo(Evaluator(testing::law_from(text)), {.samples = 50'000});
    CHECK(check.outcome == CheckOutcome::passed);
    CHECK(check.left_out.empty());
  }
}

TEST_CASE("a wrong reduction of a layer is caught, and each atom is tested") {
  const auto layer = [](const std::string& more) {
    return testing::law_from("model=censored count=poisson count_mean=2 alpha=1 deductible=1 tau=3 " + more);
  };
  const Evaluator evaluator(layer(""));
  // Thinned twice, not thinned, and the bound taken for the cover.
  for (const char* wrong : {"count_mean=1", "deductible=0 beta=2 tau=2", "tau=4"})
    CHECK(check_by_monte_carlo(evaluator, {.samples = 50'000, .wrong_law = layer(wrong)}).outcome ==
          CheckOutcome::failed);

  const Sample sample{100'000};
  Tally tally = Sampler(layer("")).tally(sample, {});
  CHECK(test_atoms(layer(""), sample, tally, 0, 1e-9).passed);
  tally.at_atom.erase(6);  // some 770 sums, far inside the band
  const AtomTest missing = test_atoms(layer(""), sample, tally, 0, 1e-9);
  CHECK((!missing.passed && missing.x == 6));
}

TEST_CASE("what is left out is said") {
  const MonteCarloCheck scaled = check_by_monte_carlo(Evaluator(paper_law()), {.most_terms = 50'000});
  CHECK(scaled.samples == 5000);
  CHECK(scaled.left_out.at(0).find("5000 sums instead of 1000000") != std::string::npos);

  const MonteCarloCheck huge = check_by_monte_carlo(Evaluator(law_of("censored", "1e9", "0.9", "10")), {});
  CHECK(huge.outcome == CheckOutcome::skipped);
  CHECK(huge.left_out.at(0).find("n = 1000000000") != std::string::npos);

  const MonteCarloCheck overflowing =
      check_by_monte_carlo(Evaluator(law_of("unbounded", "1", "0.001", "")), {.samples = 10'000});
  CHECK(overflowing.left_out.at(0).find("beyond the range of a double") != std::string::npos);
}

}  // namespace
}  // namespace paretosum::crosscheck
