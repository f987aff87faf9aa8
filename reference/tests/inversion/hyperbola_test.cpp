#include <doctest/doctest.h>

#include "inversion/compound_draws.hpp"
#include "inversion/hyperbola/cell_sum.hpp"
#include "inversion/path_inversion.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

/// The inverse transform of exp(-drift s) / s^3, which is (u - drift)^2 / 2.
Real inverse_of_cube(const Hyperbola::Shape& shape, int u) {
  const Hyperbola hyperbola(shape, 300);
  const Real point = u - Real(shape.drift, 300_bits);
  Real sum = Real::zero(300);
  for (slong k = 0; k < hyperbola.size(); ++k) {
    sum += (hyperbola.weight(k) * exp(hyperbola.node(k) * point) / pow(hyperbola.node(k), 3)).imag();
  }
  for (const auto& region : hyperbola.regions())
    sum.add_error(region.weight / pow(region.sector.least_size, 3));
  return sum;
}

Hyperbola::Shape plain_shape(double nats) {
  return Hyperbola::completed({.scale = 2 + nats / 8, .inner_angle = 1.2}, nats, [](double) { return 0.0; });
}

Real value_at_level(const StandardLaw& law, slong level, int order, const Rational& t) {
  return CellSum(law, level).at(order, t, {});
}

}  // namespace

TEST_CASE("the trapezoid rule's bound holds where each of its three terms is the largest") {
  const Hyperbola::Shape outer{
      .scale = 6, .step = 0.04, .angle = 0.3, .outer_angle = 0.06, .inner_angle = 1.4, .nodes = 150};
  const Hyperbola::Shape inner{
      .scale = 1, .step = 0.1, .angle = 1.2, .outer_angle = 0.06, .inner_angle = 1.5, .nodes = 70};
  const Hyperbola::Shape brief{
      .scale = 4, .step = 0.02, .angle = 0.7, .outer_angle = 0.06, .inner_angle = 1.4, .nodes = 120};
  Hyperbola::Shape drifting = brief;
  drifting.drift = 0.5;
  Hyperbola::Shape wide = outer;
  wide.octaves = 4;
  wide.scale = 1.5;
  for (const Hyperbola::Shape& shape : {outer, inner, brief, drifting, wide}) {
    for (const int u : {1, 1 << shape.octaves}) {
      CAPTURE(shape.angle);
      CAPTURE(u);
      const Real value = inverse_of_cube(shape, u);
      CHECK(value.contains(Real((u - shape.drift) * (u - shape.drift) / 2, 64_bits)));
      CHECK(value.accurate_bits() >= 0);
    }
  }
}

TEST_CASE("the rest of a panel's Taylor series is within its bound at every node") {
  const Hyperbola hyperbola(plain_shape(30), 200);
  for (int index = 0; index < panel_count; ++index) {
    const Panel& part = panel(index);
    CHECK(panel_index(part.centre - part.radius) == index);
    const slong terms = 2 + 3 * index;
    for (slong k = 0; k < hyperbola.size(); k += 3) {
      const Complex step = hyperbola.node(k) * Real(Rational(-part.radius), 200_bits);
      Complex rest = exp(step);
      Complex term(Real(1, 200_bits));
      for (slong r = 1; r <= terms; term *= step / Real(r, 2_bits), ++r) rest -= term;
      CHECK(certainly_less(abs(rest * exp(hyperbola.node(k) * Real(part.centre, 200_bits))),
                           taylor_rest(hyperbola.shape(), part, terms)));
    }
  }
}

TEST_CASE("the bounds in a sector hold along its hyperbola") {
  for (int trial = 0; trial < trials(150); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const StandardLaw law{draw_shared_term(draws), draw_count_near(draws, draws.log_uniform(0.5, 200))};
    const double scale = draws.log_uniform(2, 20).get_d();
    const double angle = 0.05 + 1.4 * draws.uniform();
    const slong exponent = draws.integer(-4, 16);
    const double drift = trial % 2 == 0 ? 0.5 : 0;
    const Rational shift = hyperbola_shift(law, {});
    SectorBounder bounder(law, shift, exponent, 0, {});
    const SectorBounds bounds = bounder.on(Hyperbola::sector(scale, angle), drift);
    const CountSeries series(law.count, 128);
    TermParts parts(law, 128, {});
    const Hyperbola edge({.scale = scale, .step = 0.9, .angle = angle, .nodes = 12}, 160);
    const auto j = static_cast<std::uint64_t>(law.term.is_bounded() ? draws.integer(0, 1) : 0);
    for (slong k = 0; k < edge.size(); ++k) {
      const Complex s = ldexp(edge.node(k), -exponent) + Real(shift, 160_bits);
      const Complex head = parts.head(s, 80);
      const Complex rest = -parts.overhang(s, 80) + parts.atom();
      CHECK_FALSE(certainly_less(abs(s), bounds.least_size));
      CHECK_FALSE(certainly_less(bounds.head, abs(head)));
      CHECK_FALSE(certainly_less(bounds.edge, abs(rest)));
      const Real allowance = max(-edge.node(k).real(), Real()) * Real(drift, 2_bits);
      CHECK_FALSE(certainly_less(log_knot_bound(series, bounds, j) + allowance,
                                 log(abs(series.shape(j, head) * pow(rest, j)))));
    }
  }
}

TEST_CASE("a drift stands in for the growth of many terms only where it covers that growth") {
  const StandardLaw law{{Model::unbounded, 50, 0}, poisson_count(2000)};
  const Hyperbola edge({.scale = 4, .step = 0.5, .angle = 1.2, .nodes = 8}, 100);
  for (const slong exponent : {0, 12}) {
    SectorBounder bounder(law, 0, exponent, 0, {});
    const SectorBounds bounds = bounder.on(Hyperbola::sector(4, 1.2), 0.5);
    const Real log_bound = log_knot_bound(bounder.series(), bounds, 0);
    CHECK(certainly_less(log_bound, Real(1, 2_bits)) == (exponent == 12));
    for (slong k = 0; k < edge.size(); ++k) {
      const Complex head = bounder.parts().head(ldexp(edge.node(k), -exponent), 40);
      const Real allowance = ldexp(max(-edge.node(k).real(), Real()), -1);
      CHECK(certainly_less(log(abs(bounder.series().shape(0, head))), log_bound + allowance));
    }
  }
}

TEST_CASE("a sum over cells, down to a few bits, contains its value at many more") {
  for (int trial = 0; trial < trials(40); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    StandardLaw law = draw_standard_law(draws, 6);
    const Rational t = draw_inner_point(draws, law);
    if (trial % 2 == 1) law.count = draw_count_near(draws, whole(law.count.n()));
    const auto order = static_cast<int>(draws.integer(0, 2));
    const slong bits = draws.integer(2, 40);
    // Every fifteenth has too many bits for the expansions, and so is summed directly.
    const slong more = trial % 15 == 0 ? 340 : 110;
    const Real coarse = value_at_level(law, bits, order, t);
    const Real fine = value_at_level(law, more, order, t);
    CHECK(coarse.contains(fine));
    CHECK(fine.accurate_bits() >= 30);
    CHECK(certainly_less(coarse.radius(), ldexp(fine.radius(), more - bits + 60)));
  }
}

TEST_CASE("a sum over cells holds its value where the rule, the expansions or the transforms are coarse") {
  const std::vector<Hyperbolas::Adjust> coarse{[](HyperbolaPlan& plan) { plan.shape = plain_shape(30); },
                                               [](HyperbolaPlan& plan) { plan.expansion_bits = 24; },
                                               [](HyperbolaPlan& plan) { plan.transform_bits = 50; }};
  for (const StandardCount& count : {StandardCount(3), poisson_count(2), negative_binomial_count(2, 1)}) {
    const StandardLaw law{{Model::truncated, Rational(9, 10), 2}, count};
    const CellSum truth(law, 120);
    for (const Hyperbolas::Adjust& adjust : coarse) {
      const CellSum sum(law, 120, {}, adjust);
      for (const Rational& t : {Rational(101, 100), Rational(12, 5), Rational(41, 10)}) {
        const Real value = sum.at(1, t, {});
        CHECK(value.contains(truth.at(1, t, {})));
        CHECK(value.accurate_bits() >= 4);
      }
    }
  }
}

TEST_CASE("a truncated negative binomial's hyperbola passes right of the zero of its base") {
  // One uniform term on [0, 1) and a geometric count of mean 9: below 1 the cdf is exp(0.9 t) / 10.
  const StandardLaw law{{Model::truncated, -1, 1}, negative_binomial_count(1, 9)};
  CHECK(hyperbola_shift(law, {}) > Rational(9, 10));
  const Real value = value_at_level(law, 80, 1, Rational(3, 4));
  CHECK(value.accurate_bits() >= 70);
  CHECK(value.overlaps(exp(Real(Rational(27, 40), 200_bits)) / 10));
  // Far out, a hyperbola about 0 would have the zero to its right.
  const StandardLaw steep{{Model::truncated, Rational(1, 2), 1}, negative_binomial_count(1, 3)};
  const Real tail = 1 - value_at_level(steep, 120, 1, 30);
  CHECK(tail.accurate_bits() >= 20);
  CHECK(tail.is_positive());
  CHECK(certainly_less(tail, Real(1e-6, 53_bits)));
}

TEST_CASE("just past an atom, the density keeps its accuracy at the first level") {
  const Rational tiny = power_of_two(-300);
  const StandardLaw law{{Model::censored, Rational(3, 2), 2}, poisson_count(3)};
  for (const int knot : {0, 4}) {
    const Real beside = value_at_level(law, 60, 0, knot + tiny);
    CHECK(beside.accurate_bits() >= 45);
    const auto coarse_rule = [](HyperbolaPlan& plan) { plan.shape = plain_shape(20); };
    CHECK(CellSum(law, 60, {}, coarse_rule).at(0, knot + tiny, {}).contains(beside));
    CHECK(beside.overlaps(knot == 0 ? density_jump(law, 0, 100).value() : value_at_level(law, 100, 0, knot)));
  }
}

TEST_CASE("far in the tail of many terms, a drifting hyperbola is short and agrees with a path") {
  const StandardLaw law = fixed_sum(Model::unbounded, 1'000'000, Rational(3, 2), 0);
  const Rational t = 90'000'000;
  const HyperbolaPlan plan = plan_hyperbola(law, 0, {26, 0}, 80, {});
  CHECK(plan.shape.drift > 0);
  CHECK(plan.shape.nodes < 200);
  GaussRules rules(1e7);
  const Real truth = invert_along_path(law, Primitive::cdf, t, 100, rules, {});
  for (const slong level : {8, 80}) {
    const Real value = value_at_level(law, level, 1, t);
    CHECK(value.contains(truth));
    CHECK(value.accurate_bits() >= level - 8);
  }
}
