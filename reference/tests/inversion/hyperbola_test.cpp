#include <doctest/doctest.h>

#include "inversion/cell_sum.hpp"
#include "inversion/draws.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

/// The inverse transform of 1/s^3, which is u^2 / 2.
Real inverse_of_cube(const Hyperbola::Shape& shape, const Rational& u) {
  const Hyperbola hyperbola(shape, 300);
  const ComplexVector exponentials = hyperbola.exponentials(u, 300);
  Real sum = Real::zero(300);
  for (slong k = 0; k < hyperbola.size(); ++k) {
    sum += (hyperbola.weight(k) * Complex(exponentials[k], 300) / pow(hyperbola.node(k), 3)).imag();
  }
  for (const auto& region : hyperbola.regions()) sum.add_error(region.weight / pow(region.least_size, 3));
  return sum;
}

}  // namespace

TEST_CASE("the trapezoid rule's bound holds where each of its three terms is the largest") {
  const Hyperbola::Shape outer{
      .scale = 6, .step = 0.04, .angle = 0.3, .outer_angle = 0.06, .inner_angle = 1.4, .nodes = 150};
  const Hyperbola::Shape inner{
      .scale = 1, .step = 0.1, .angle = 1.2, .outer_angle = 0.06, .inner_angle = 1.5, .nodes = 70};
  const Hyperbola::Shape brief{
      .scale = 4, .step = 0.02, .angle = 0.7, .outer_angle = 0.06, .inner_angle = 1.4, .nodes = 120};
  for (const Hyperbola::Shape& shape : {outer, inner, brief}) {
    for (const int u : {1, 4}) {
      CAPTURE(shape.angle);
      CAPTURE(u);
      const Real value = inverse_of_cube(shape, u);
      CHECK(value.contains(ldexp(Real(u * u, 64_bits), -1)));
      CHECK(value.accurate_bits() >= 0);
    }
  }
}

TEST_CASE("the rest of a panel's Taylor series is within its bound at every node") {
  const Hyperbola hyperbola(Hyperbola::shape_for(40, 3), 200);
  for (int index = 0; index < Hyperbola::panel_count; ++index) {
    const Hyperbola::Panel panel = Hyperbola::panel(index);
    CHECK(Hyperbola::panel_index(panel.centre - panel.radius) == index);
    const slong terms = 2 + 3 * index;
    for (slong k = 0; k < hyperbola.size(); k += 3) {
      const Complex step = hyperbola.node(k) * Real(Rational(-panel.radius), 200_bits);
      Complex rest = exp(step);
      Complex term(Real(1, 200_bits));
      for (slong r = 1; r <= terms; term *= step / Real(r, 2_bits), ++r) rest -= term;
      CHECK(certainly_less(abs(rest * exp(hyperbola.node(k) * Real(panel.centre, 200_bits))),
                           hyperbola.taylor_rest(panel, terms)));
    }
  }
}

TEST_CASE("a sum over cells, down to a few bits, contains its value at many more") {
  for (int trial = 0; trial < trials(40); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const StandardLaw law = draw_standard_law(draws, 6);
    const Rational t = draw_inner_point(draws, law);
    const auto order = static_cast<int>(draws.integer(0, 2));
    const slong bits = draws.integer(2, 40);
    const Real coarse = CellSum(law, CellSum::settings_for(law.count.n(), bits)).normalised_at(order, t, {});
    // Every tenth has too many bits for the expansions, and so is summed directly.
    const Real fine = CellSum(law, CellSum::settings_for(law.count.n(), trial % 10 == 0 ? 340 : 110))
                          .normalised_at(order, t, {});
    CHECK(coarse.contains(fine));
    CHECK(fine.accurate_bits() >= 30);
    CHECK(certainly_less(coarse.radius(), ldexp(fine.radius(), (trial % 10 == 0 ? 340 : 110) - bits + 24)));
  }
}

TEST_CASE("a sum over cells holds its value where the rule, the expansions or the transforms are coarse") {
  const StandardLaw law = fixed_sum(Model::truncated, 3, Rational(9, 10), 2);
  const CellSum::Settings fine = CellSum::settings_for(law.count.n(), 140);
  std::vector<CellSum::Settings> coarse(3, fine);
  coarse[0].shape = Hyperbola::shape_for(24, law.count.n());
  coarse[1].expansion_bits = 24;
  coarse[2].transform_bits = 50;
  const CellSum truth(law, fine);
  for (const CellSum::Settings& settings : coarse) {
    const CellSum sum(law, settings);
    for (const Rational& t : {Rational(101, 100), Rational(12, 5), Rational(41, 10)}) {
      const Real value = sum.normalised_at(1, t, {});
      CHECK(value.contains(truth.normalised_at(1, t, {})));
      CHECK(value.accurate_bits() >= 8);
    }
  }
}
