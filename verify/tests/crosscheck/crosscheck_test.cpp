#include "crosscheck/crosscheck.hpp"

#include <doctest/doctest.h>

#include <set>

#include "crosscheck/sampling/sampler.hpp"
#include "evaluate/methods/seam.hpp"
#include "laws.hpp"

namespace paretosum::crosscheck {
namespace {

using testing::exactly;

const Settings quick{.simulation = {.samples = 20'000}};

Law small_law(const char* model = "censored") { return testing::law_of(model, "4", "0.9", "10"); }

TEST_CASE("the methods agree in every region") {
  const Crosscheck result = run_crosscheck(Evaluator(small_law()), quick);
  CHECK(result.verdict() == Verdict::agree);
  CHECK(result.left_out.empty());
  std::set<Stratum> regions;
  for (const Comparison& row : result.comparisons) {
    regions.insert(row.region);
    CHECK(row.digits == 30);
    CHECK(row.estimate.has_value() == (row.quantity != Quantity::pdf));
  }
  CHECK(regions.size() == 4);
}

TEST_CASE("a fault of 1e-25 in either method is caught") {
  for (const Method method : {Method::inversion, Method::convolution}) {
    const Crosscheck result =
        run_crosscheck(detail::Seam::with_fault(small_law(), method, exactly("1e-25")), quick);
    CHECK(result.verdict() == Verdict::disagree);
    CHECK(result.simulation.outcome == MonteCarloCheck::Outcome::passed);
    CHECK(result.count(Comparison::Outcome::disagree) > result.comparisons.size() / 2);
    for (const Comparison& row : result.comparisons) {
      if (row.outcome == Comparison::Outcome::disagree) CHECK(row.digits <= 26);
    }
  }
}

TEST_CASE("a sampler that truncates where it should censor is caught") {
  const Crosscheck result = run_crosscheck(
      Evaluator(small_law()), {.simulation = {.samples = 20'000, .wrong_law = small_law("truncated")}});
  CHECK(result.verdict() == Verdict::disagree);
  CHECK(result.count(Comparison::Outcome::agree) == result.comparisons.size());
}

TEST_CASE("a fault is caught at a billion terms") {
  const Law law = testing::law_of("truncated", "1e9", "0.9", "10");
  const Crosscheck result =
      run_crosscheck(detail::Seam::with_fault(law, Method::inversion, exactly("1e-25")), quick);
  CHECK(result.verdict() == Verdict::disagree);
}

TEST_CASE("a disagreement is final") {
  Comparison row;
  row.record(Comparison::Outcome::disagree, "the first fault");
  row.record(Comparison::Outcome::step_checked);
  row.record(Comparison::Outcome::not_certified, "a later refusal");
  CHECK(row.outcome == Comparison::Outcome::disagree);
  CHECK(row.problem == "the first fault");
}

TEST_CASE("a method that gives no value leaves the check incomplete") {
  const Evaluator evaluator =
      detail::Seam::intercepted(small_law(), [](const detail::MethodCall& call, detail::Real&) {
        if (call.method == Method::inversion && call.primitive == detail::Primitive::pdf)
          throw NotCertified("refused");
      });
  const Crosscheck result = run_crosscheck(evaluator, quick);
  CHECK(result.verdict() == Verdict::incomplete);
  CHECK(result.comparisons.at(1).problem.find("refused") != std::string::npos);
}

TEST_CASE("points are short, distinct and inside the support") {
  CHECK(shortest_decimal_between(exactly("0.0123"), exactly("0.0131")) == exactly("0.013"));
  CHECK(shortest_decimal_between(exactly("-1000.2"), exactly("-999.4")) == -1000);
  CHECK(shortest_decimal_between(-1, 7) == 0);
  for (const Law& law : {testing::law_of("censored", "2", "0.001", "1e-9"),
                         testing::law_of("truncated", "1", "2", "1e20", "-1e20")}) {
    Rational previous = law.lower_end();
    for (const ChosenPoint& point : choose_points(law, 1, {}).points) {
      CHECK(point.x > previous);
      previous = point.x;
    }
    CHECK(previous > law.lower_end());
    CHECK(previous < law.knot(law.n()));
  }
}

}  // namespace
}  // namespace paretosum::crosscheck
