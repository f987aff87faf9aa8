#include <doctest/doctest.h>

#include <array>

#include "convolution/delay/delay_equation.hpp"
#include "convolution/lattice/planner.hpp"
#include "lattice/laws.hpp"
#include "support/trials.hpp"

namespace paretosum::detail::lattice {
namespace {

using testing::Draws;
using testing::trials;

constexpr std::array all_primitives{Primitive::pdf, Primitive::cdf, Primitive::sf, Primitive::stoploss};

/// A kernel that passes the waves up to about `passed`.
Kernel kernel_of(double passed, double fall, double depth) {
  return {Rational(0.5 / (passed + fall)), 6, Rational(depth / fall), depth};
}

/// The bits of the table's ball, which must hold the value by the delay equation.
slong checked_bits(const StandardLaw& law, Plan plan, Primitive primitive, const Rational& t) {
  plan.order = order_of(primitive);
  plan.precision = std::max<slong>(plan.precision, 160);
  Work work;
  const Real ball = Table(law, plan, work).at(primitive, t);
  const Real truth = DelayEquation(law).enclose(primitive, t, 40);
  INFO(to_string(ball, 20), " should hold ", to_string(truth, 20));
  CHECK(ball.overlaps(truth));
  return ball.is_finite() ? ball.accurate_bits() : -1000;
}

TEST_CASE("a whole plan holds the value when its terms are too few to be smooth") {
  const std::array laws{"truncated 12 0.9 1 0 3",
                        "censored 24 2 1 0 3",
                        "truncated 10 -1 1 0 2",
                        "truncated 12 -4 1 0 1.5",
                        "censored poisson:20 1.5 1 0 2",
                        "truncated poisson:14 0 1 0.5 2",
                        "truncated binomial:30:0.5 1 1 0 2",
                        "truncated negative-binomial:30:0.6 2 1 0 2"};
  int telling = 0;
  for (int trial = 0; trial < trials(32); ++trial) {
    Draws draws(trial);
    const char* text = laws.at(trial % laws.size());
    INFO(trial, ": ", text);
    const Plan plan{.tilt = Rational(draws.integer(0, 1) == 0 ? -1 : 1) * draws.log_uniform(0.15, 0.3),
                    .kernel = kernel_of(draws.log_uniform(0.3, 10).get_d(), 0.3, 7),
                    .centre = draws.fraction() / 100,
                    .bits = trial % 3 == 0 ? draws.integer(2, 12) : 30};
    const Rational t = draws.integer(0, 1) == 0 ? Rational(12) : 9 + 6 * draws.fraction();
    telling +=
        checked_bits(standard_law_of(text), plan, all_primitives.at(draws.integer(0, 3)), t) > 1 ? 1 : 0;
  }
  CHECK(6 * telling >= trials(32));
}

TEST_CASE("a whole plan holds the value on an atom, and where one term has a density") {
  const Plan plan{.tilt = Rational(-1, 2), .kernel = kernel_of(3, 1, 6), .bits = 24};
  for (const Primitive primitive : all_primitives) {
    checked_bits(standard_law_of("censored poisson:3 0.001 1 0 1"), plan, primitive, 2);
    checked_bits(standard_law_of("censored 3 0.0001 1 0 1"), plan, primitive, Rational(201, 100));
  }
}

TEST_CASE("a lifted plan holds the value of a negative binomial count of small size") {
  const StandardLaw law = standard_law_of("truncated negative-binomial:0.5:0.2 1 1 0 1");
  for (const Primitive primitive : all_primitives) {
    INFO(static_cast<int>(primitive));
    const auto bits_with = [&](const Rational& lift, double passed) {
      const Kernel kernel = kernel_of(passed, 14 * std::sqrt(lift.get_d() / 14), 7);
      return checked_bits(law, {.tilt = Rational(-1, 3), .kernel = kernel, .lift = lift, .bits = 40},
                          primitive, 14);
    };
    CHECK(bits_with(3, 40) > 2);
    CHECK(bits_with(Rational(1, 20), 1) < 2);
  }
}

TEST_CASE("a plan in which all terms are big holds the value, with enough lift or too little") {
  const StandardLaw law = standard_law_of("unbounded negative-binomial:0.5:0.1 2.5 1 0");
  for (const Primitive primitive : all_primitives) {
    INFO(static_cast<int>(primitive));
    const auto bits_with = [&](const Rational& lift, double passed) {
      const Plan plan{.kind = Plan::Kind::split,
                      .tilt = Rational(-1, 2),
                      .cut = Rational(0),
                      .kernel = kernel_of(passed, 7 * std::sqrt(lift.get_d() / 10), 7),
                      .lift = lift,
                      .turn = 1 / lift,
                      .small_tilt = 10,
                      .bits = 32};
      return checked_bits(law, plan, primitive, 10);
    };
    CHECK(bits_with(6, 20) > 4);
    CHECK(bits_with(Rational(1, 20), 1) < 4);
  }
}

TEST_CASE("terms that are dropped too soon are counted") {
  for (const char* text : {"unbounded 60 6 1 0", "unbounded poisson:50 6 1 0"}) {
    for (const Primitive primitive : all_primitives) {
      INFO(text, " ", static_cast<int>(primitive));
      const Plan plan{.tilt = primitive == Primitive::cdf ? Rational(-1, 2) : Rational(1, 2),
                      .cut = Rational(3),
                      .kernel = kernel_of(14, 1, 6),
                      .bits = 24};
      CHECK(checked_bits(standard_law_of(text), plan, primitive, 16) < 10);
    }
  }
  const Plan left{.tilt = Rational(-1, 2), .cut = Rational(3), .kernel = kernel_of(14, 1, 6), .bits = 24};
  checked_bits(standard_law_of("unbounded 60 6 1 0"), left, Primitive::stoploss, 20);
}

TEST_CASE("a bound holds the tail that it neglects") {
  const StandardLaw law = standard_law_of("censored 20 0.9 1 0 10");
  const Plan right{.kind = Plan::Kind::bound, .tilt = Rational(1, 3)},
      left{.kind = Plan::Kind::bound, .tilt = -2};
  CHECK(checked_bits(law, right, Primitive::cdf, 130) > 8);
  CHECK(checked_bits(law, left, Primitive::sf, 8) > 8);
  CHECK(checked_bits(law, left, Primitive::stoploss, 8) > 8);
}

TEST_CASE("a split plan holds the value when it is spoilt in one way") {
  enum Flaw { none, few_bits, low_band, leaky_kernel, weak_tilt, flaws };
  const std::array laws{"unbounded 6 1.5 1 0", "truncated 9 0.3 1 0 1000", "censored poisson:3 2.5 1 1 1000",
                        "unbounded negative-binomial:0.5:0.4 1.2 1 0"};
  for (int trial = 0; trial < trials(20); ++trial) {
    Draws draws(trial);
    const StandardLaw law = standard_law_of(laws.at(trial / flaws % laws.size()));
    const Primitive primitive = all_primitives.at(draws.integer(0, 3));
    const Rational t = 300 + 100 * draws.fraction();
    INFO(trial, ": ", static_cast<int>(primitive));
    Plan plan = split_plan(Goal(law, primitive, t, 8));
    REQUIRE(plan.seconds < 1);
    const int flaw = trial % flaws;
    if (flaw == few_bits) plan.bits = draws.integer(4, 20);
    if (flaw == low_band) {
      plan.kernel.step *= 10;
      plan.kernel.width *= 10;
      plan.lift /= 100;
    }
    if (flaw == leaky_kernel) {
      plan.kernel.width /= 8;
      plan.kernel.depth /= 8;
    }
    if (flaw == weak_tilt) plan.small_tilt = 1 / t;
    const slong bits = checked_bits(law, plan, primitive, t);
    if (flaw == none || flaw == weak_tilt) CHECK((bits >= 8) == (flaw == none));
  }
}

TEST_CASE("a split plan counts what the bound changes, and else refuses points beyond it") {
  for (const char* text : {"censored 5 1.5 1 0 500", "truncated 5 1.5 1 0 500"}) {
    for (const Primitive primitive : {Primitive::pdf, text[0] == 'c' ? Primitive::sf : Primitive::stoploss}) {
      INFO(text, " ", static_cast<int>(primitive));
      const StandardLaw law = standard_law_of(text);
      Plan plan = split_plan(Goal(law, primitive, 495, 8));
      CHECK(checked_bits(law, plan, primitive, 502) < 0);
      plan.edge_tilt = -2;
      CHECK(checked_bits(law, plan, primitive, 502) > -1000);
      plan.edge_tilt = -1000;
      CHECK(checked_bits(law, plan, primitive, 500) > 4);
    }
  }
}

}  // namespace
}  // namespace paretosum::detail::lattice
