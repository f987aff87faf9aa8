#include "convolution/delay/table/recursion.hpp"

#include "convolution/delay/delay_equation.hpp"
#include "convolution/delay/plan/planner.hpp"
#include "convolution/random_cases.hpp"

namespace paretosum::testing {
namespace {

using namespace detail::delay;  // NOLINT(*-using-namespace)

Real by_plan(const Case& given, const Plan& plan) {
  return convolve(given.law, plan, given.t, {}).at(given.t, {});
}

TEST_CASE("any plan, at any precision, encloses the value") {
  int narrow = 0;
  const int count = trials(250);
  for (int trial = 0; trial < count; ++trial) {
    Draws draws(trial);
    const Case given = trial % 3 == 0 ? random_compound_case(draws) : random_case(draws, 6);
    INFO("trial ", trial, ": ", given.text());
    const Real value = detail::DelayEquation(given.law).enclose(given.primitive, given.t, 100);

    const Planner planner(given.law);
    Plan plan = planner.local(given.primitive, given.t, 2);
    if (draws.integer(0, 1) == 0) plan = planner.widened(plan).value_or(plan);
    plan.precision = draws.integer(2, 60);
    const bool is_cut_short = trial % 6 == 0;
    if (is_cut_short) plan.levels = std::min<unsigned long>(plan.levels, draws.integer(1, 5));
    plan.pieces = draws.integer(1, 3);
    plan.stiffness = static_cast<double>(draws.integer(2, 30));
    plan.rightward_share = 1.4 * draws.uniform() - 0.2;
    plan.keeps_all_panels = draws.integer(0, 1) == 0;
    const Real rough = by_plan(given, plan);
    // (C0) claims no bound on a rest whose masses still rise.
    CHECK((is_cut_short || rough.is_finite()));
    CHECK(rough.overlaps(value));
    CHECK(value.accurate_bits() >= 100);
    narrow += rough.accurate_bits() > 4 ? 1 : 0;
  }
  CHECK(narrow >= count / 5);
}

TEST_CASE("a censored sum is enclosed by its first levels alone, however few") {
  int narrow = 0;
  const int count = trials(150);
  for (int trial = 0; trial < count; ++trial) {
    Draws draws(trial);
    const long n = draws.integer(2, 9);
    const StandardLaw law =
        fixed_sum(Model::censored, n, draws.log_uniform(1e-3, 1), draws.log_uniform(0.01, 3));
    const Case given{law, every_primitive.at(trial % 4), random_point(law, draws)};
    INFO("trial ", trial, ": ", given.text());
    Plan plan{.primitive = given.primitive, .levels = static_cast<unsigned long>(draws.integer(1, n - 1))};
    plan.last_cell = plan.levels - 1;
    plan.precision = draws.integer(2, 80);
    const Real rough = by_plan(given, plan);
    CHECK(rough.is_finite());
    CHECK(rough.overlaps(detail::DelayEquation(law).enclose(given.primitive, given.t, 100)));
    narrow += rough.accurate_bits() > 4 ? 1 : 0;
  }
  CHECK(narrow >= count / 5);
}

TEST_CASE("a far tail is enclosed even where its levels start too late to forget their starts") {
  for (int trial = 0; trial < trials(100); ++trial) {
    Draws draws(trial);
    Case given = random_case(draws, 5);
    given.law.term.alpha = abs(given.law.term.alpha) + 2;
    given.t = trial % 10 == 0 ? Rational(4096) : draws.log_uniform(1e3, 1e6);
    if (given.law.term.is_bounded()) given.law.term.cell_width = given.t / draws.fraction();
    INFO("trial ", trial, ": ", given.text());

    Plan plan{.primitive = given.primitive,
              .levels = static_cast<unsigned long>(given.law.count.n()),
              .span = Span::bottom,
              .log2_length = detail::rough_log2(given.t)};
    plan.precision = 200;
    plan.stiffness = 20;
    const Real from_zero = by_plan(given, plan);
    plan.span = Span::tail;
    plan.precision = draws.integer(40, 60);
    plan.log2_settled = plan.log2_length + 20 * draws.uniform();
    const Real late = by_plan(given, plan);
    CHECK(from_zero.accurate_bits() >= 60);
    CHECK(late.is_finite());
    CHECK(late.overlaps(from_zero));
  }
}

}  // namespace
}  // namespace paretosum::testing
