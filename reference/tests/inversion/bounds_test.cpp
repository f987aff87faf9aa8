#include <doctest/doctest.h>

#include "inversion/path/beside_origin.hpp"
#include "inversion/path/route.hpp"
#include "inversion/random_laws.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

Complex value_at(Integrand& integrand, Part part, const Complex& s) {
  return integrand.at(part, Complex(s.get(), 600), 150, 300);
}

Real integral_of(Integrand& integrand, const std::function<bool(Walker&)>& walk, int log_tolerance) {
  const Stop never;
  Walker walker(integrand, Real(log_tolerance, 64_bits), 5000, never);
  REQUIRE(walk(walker));
  GaussRules rules(1e7);
  return integrate(integrand, walker.finish(), rules, never);
}

}  // namespace

TEST_CASE("each part is within its bound on a chord and on its ellipse") {
  for (int trial = 0; trial < trials(400); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const StandardLaw law = draw_any_law(draws, trial % 2 == 0 ? 8 : 3000);
    const Rational t = law.offset + law.count.mean(64).estimate() * draws.log_uniform(0.01, 1);
    SumTransform transform(law);
    const auto most = static_cast<long>(law.count.most().value_or(40));
    const auto split = static_cast<std::uint64_t>(law.term.is_bounded() ? draws.integer(0, most - 1) : 0);
    Integrand integrand(transform, t, static_cast<int>(draws.integer(0, 2)), split,
                        find_saddle(transform, t, Side::lower_tail, {}));
    const Part part = law.term.is_bounded() ? static_cast<Part>(draws.integer(0, law.term.alpha > 0 ? 4 : 3))
                      : trial % 4 < 2       ? Part::lower
                                            : Part::jump;

    Complex centre = draw_point(draws, 1e-2, 10);
    const double length = std::abs(centre.estimate()) * draws.log_uniform(1e-3, 0.25).get_d();
    const std::complex<double> rough = part == Part::jump ? length : std::polar(length, 3 * draws.uniform());
    const Complex half(Real(rough.real(), 200_bits), Real(rough.imag(), 200_bits));
    centre = part == Part::jump
                 ? Complex(-centre.size_above())
                 : half * Real(0, 2_bits) + centre + Complex(Real(), Real(2.2 * length, 2_bits));
    const Chord chord{half * Real(-1, 2_bits) + centre, half + centre};
    const Sample sample = sample_at(integrand, part, chord.from);

    for (const Cover cover : {Cover::chord, Cover::ellipse}) {
      const Real bound = log_bound_on(integrand, part, chord, cover, sample, 1);
      // Near a pole there is no bound, and a Poisson count's can be too large for any precision.
      REQUIRE((bound.is_finite() || law.count.dispersion() >= 0));
      if (!bound.is_finite() || (law.count.dispersion() == 0 && bound.estimate() > 1e6)) continue;
      for (int k = 0; k < 8; ++k) {
        const double angle = k * std::numbers::pi / 4;
        const bool is_wide = cover == Cover::ellipse;
        const Complex place(
            Real(std::cos(angle) * (is_wide ? ellipse_along : 1), 2_bits),
            Real(is_wide && part != Part::jump ? std::sin(angle) * ellipse_across : 0.0, 2_bits));
        const Complex value = value_at(integrand, part, half * place + centre);
        CHECK(certainly_less(log(value.size_above()), bound.upper() + Real(1e-6, 600_bits)));
      }
    }
  }
}

TEST_CASE("what lies beyond a point is within its bound") {
  for (int trial = 0; trial < trials(30); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    StandardLaw law = draw_standard_law(draws, 5);
    const Rational t = draw_inner_point(draws, law);
    if (trial % 3 == 1) law.count = poisson_count(draws.log_uniform(0.1, 3));
    if (trial % 3 == 2) law.count = negative_binomial_count(2, draws.log_uniform(0.01, 0.1));
    if (law.term.model == Model::truncated && trial % 2 == 0) law.term.alpha = (1 - law.term.alpha) / 2;
    SumTransform transform(law);
    Integrand integrand(transform, t, 1, last_knot_below(law, t),
                        find_saddle(transform, t, Side::lower_tail, {}));
    const double scale = 1 / t.get_d();
    const Complex s(Real(scale * (draws.uniform() - 0.5), 64_bits),
                    Real(scale * draws.log_uniform(1, 30).get_d(), 64_bits));
    const Real bound = log_bound_beyond(integrand, Part::lower, s);
    REQUIRE((bound.is_finite() || law.count.dispersion() > 0));
    if (!bound.is_finite() || bound.estimate() > 300) continue;
    const Real integral = integral_of(
        integrand, [&](Walker& walker) { return walker.away(Part::lower, s, Heading::up_and_left); },
        static_cast<int>(bound.estimate()) - 20);
    CHECK(certainly_less(abs(integral) * Real::pi(64), exp(bound)));
  }
}

TEST_CASE("a term is within its bound on the line straight up") {
  const StandardLaw law{{Model::unbounded, 30, 0}, poisson_count(50), Rational(1, 10)};
  SumTransform transform(law);
  Integrand integrand(transform, 9, 1, 0, find_saddle(transform, 9, Side::lower_tail, {}));
  const Real bound = log_bound_above(integrand, Complex(Real(-15, 96_bits), Real(15, 96_bits)));
  CHECK(bound.is_finite());
  for (int height = 15; height < 90; ++height) {
    const Complex s(Real(-15, 96_bits), Real(height, 96_bits));
    CHECK(certainly_less(log(abs(value_at(integrand, Part::lower, s))), bound));
  }
}

TEST_CASE("a chord that crosses the cut of the negative binomial's power has no bound") {
  // With the offset, X comes back to the positive axis near the height 2 pi, and there it is past the pole.
  const StandardLaw law{{Model::unbounded, 1000, 0}, negative_binomial_count(Rational(1, 2), 100), 1};
  SumTransform transform(law);
  Integrand integrand(transform, 500, 1, 0, find_saddle(transform, 500, Side::lower_tail, {}));
  const auto bound_from = [&](double height) {
    const Real left(-0.5, 96_bits);
    const Chord chord{Complex(left, Real(height, 96_bits)), Complex(left, Real(height + 0.125, 96_bits))};
    return log_bound_on(integrand, Part::lower, chord, Cover::chord,
                        sample_at(integrand, Part::lower, chord.from), 1);
  };
  CHECK(bound_from(6).is_finite());
  CHECK_FALSE(bound_from(6.25).is_finite());
}

TEST_CASE("the closed forms beside the origin differ by the integral between their ends") {
  const Term term{Model::unbounded, Rational(5, 4), 0};
  const std::vector<StandardLaw> laws{
      {term, 7}, {term, poisson_count(20), 2}, {term, negative_binomial_count(Rational(1, 2), 9)}};
  for (int trial = 0; trial < 9; ++trial) {
    CAPTURE(trial);
    const int order = trial % 3;
    const StandardLaw& law = laws[trial / 3];
    SumTransform transform(law);
    Integrand integrand(transform, 3, order, 0, find_saddle(transform, 3, Side::lower_tail, {}));
    const Real near(std::ldexp(1, -24), 96_bits);
    const Real far(std::ldexp(1, trial < 3 ? -12 : -14), 96_bits);
    const Real between = integral_of(
        integrand, [&](Walker& walker) { return walker.straight(Part::jump, Complex(-near), Complex(-far)); },
        -70);
    const Real whole = integral_beside_origin(integrand, far, 60);
    CHECK(whole.contains(integral_beside_origin(integrand, near, 60) + between * Real::pi(100)));
    CHECK(whole.accurate_bits() >= 2);
  }
}

TEST_CASE("so do those with every power of x^alpha, for a small alpha") {
  const Term term{Model::unbounded, Rational(1, 20), 0};
  for (const StandardLaw& law : {StandardLaw{term, 3}, StandardLaw{term, poisson_count(2), 50},
                                 StandardLaw{term, negative_binomial_count(4, 1)}}) {
    SumTransform transform(law);
    Integrand integrand(transform, 100, 1, 0, find_saddle(transform, 100, Side::lower_tail, {}));
    const Real near(std::ldexp(1, -32), 96_bits);
    const Real far(std::ldexp(1, -18), 96_bits);
    const Real between = integral_of(
        integrand, [&](Walker& walker) { return walker.straight(Part::jump, Complex(-near), Complex(-far)); },
        -30);
    const Real expected = integral_beside_origin(integrand, near, 60) + between * Real::pi(100);
    for (const slong bits : {2, 60}) {
      const Real whole = integral_beside_origin(integrand, far, bits);
      CHECK(whole.contains(expected));
      CHECK(whole.accurate_bits() >= std::min(bits, slong{6}));
    }
  }
}

TEST_CASE("a factor that is nearly linear is bounded across its direction too") {
  const StandardLaw law = fixed_sum(Model::censored, 1000, 8, 1);
  SumTransform transform(law);
  Integrand integrand(transform, 999, 0, 999, find_saddle(transform, 999, Side::lower_tail, {}));
  const Real height(1e-4, 200_bits);
  const Chord chord{Complex(ldexp(-height, -2), height), Complex(ldexp(height, -2), height)};
  const Real bound = log_bound_on(integrand, Part::upper, chord, Cover::chord,
                                  sample_at(integrand, Part::upper, chord.from), 1);
  const Real truth = log(abs(value_at(integrand, Part::upper, chord.to)));
  CHECK(certainly_less(truth, bound));
  CHECK(certainly_less(bound, truth + 20));
}

TEST_CASE("what a loose tolerance leaves out is in the error") {
  const StandardLaw law = fixed_sum(Model::unbounded, 4, Rational(1, 2), 0);
  SumTransform transform(law);
  Integrand integrand(transform, 5, 1, 0, find_saddle(transform, 5, Side::lower_tail, {}));
  const Complex low(Real(1, 96_bits), Real(1, 96_bits));
  const Complex high(Real(1, 96_bits), Real(2, 96_bits));
  const std::vector<std::function<bool(Walker&)>> walks{
      [&](Walker& walker) { return walker.straight(Part::lower, low, high); },
      [&](Walker& walker) { return walker.away(Part::lower, high, Heading::up_and_left); }};
  for (const auto& walk : walks) {
    const Real fine = integral_of(integrand, walk, -40);
    const Real skipped = integral_of(integrand, walk, 3);
    CHECK(fine.accurate_bits() >= 30);
    CHECK(skipped.contains(fine));
    CHECK(certainly_less(abs(skipped), Real(100, 2_bits)));
  }
}

TEST_CASE("Gauss's rule with coarse nodes, or of too low a degree, still encloses the integral") {
  const StandardLaw law = fixed_sum(Model::unbounded, 4, Rational(1, 2), 0);
  SumTransform transform(law);
  Integrand integrand(transform, 5, 1, 0, find_saddle(transform, 5, Side::lower_tail, {}));
  const Stop never;
  Walker walker(integrand, Real(-60, 64_bits), 1000, never);
  REQUIRE(walker.away(Part::lower, Complex(integrand.saddle().x), Heading::up_and_left));
  Plan plan = walker.finish();
  GaussRules rules(1e7);
  const Real fine = integrate(integrand, plan, rules, never);
  GaussRules rough_rules(1e7);
  for (const Segment& segment : plan.segments) {
    rough_rules.get(segment.degree, 1, [&] {
      GaussRule rule{RealVector(segment.degree / 2), RealVector(segment.degree / 2)};
      for (slong k = 0; k < rule.nodes.size(); ++k) {
        arb_hypgeom_legendre_p_ui_root(rule.nodes[k], rule.weights[k], segment.degree, k, 200);
        arb_set_round(rule.nodes[k], rule.nodes[k], 40);
      }
      return rule;
    });
  }
  const Real rough = integrate(integrand, plan, rough_rules, never);
  CHECK(rough.accurate_bits() >= 8);
  CHECK(rough.contains(fine));

  for (Segment& segment : plan.segments) segment.degree = std::min(segment.degree, slong{12});
  const Real coarse = integrate(integrand, plan, rules, never);
  CHECK(fine.accurate_bits() >= 70);
  CHECK(coarse.accurate_bits() >= 8);
  CHECK(coarse.contains(fine));
}
