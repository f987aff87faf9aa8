#include <doctest/doctest.h>

#include "inversion/draws.hpp"
#include "inversion/inversion.hpp"
#include "inversion/path/route.hpp"
#include "inversion/path_inversion.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

Rational exactly(const char* text) { return parse_number(text).rational(); }

std::optional<Real> sf_along(const Route& route, int bits) {
  const Stop never;
  const Real log_tolerance = route.log_mass - Real(bits * std::numbers::ln2, 2_bits);
  Walker walker(*route.integrand, log_tolerance, 2000, never);
  if (!route.walk(walker)) return std::nullopt;
  GaussRules rules(1e7);
  const Real inverse = integrate(*route.integrand, walker.finish(), rules, never);
  return primitive_from(route.integrand->law(), Primitive::sf, route.integrand->t(), route.side, inverse,
                        200);
}

}  // namespace

TEST_CASE("a path, down to a few bits, is narrow and contains the sum over cells") {
  GaussRules rules(1e7);
  for (int trial = 0; trial < trials(70); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const StandardLaw law = draw_standard_law(draws, trial % 4 == 0 ? 30 : 6);
    const Rational t = draw_inner_point(draws, law);
    const Primitive primitive = draw_primitive(draws, law);
    const slong bits = draws.integer(2, 40);
    const Real path = invert_along_path(law, primitive, t, bits, rules, {});
    const Real cells = Inversion(law).enclose(primitive, t, 80);
    CHECK(path.accurate_bits() >= bits);
    CHECK(cells.accurate_bits() >= 80);
    CHECK(path.overlaps(cells));
  }
}

TEST_CASE("for a large n, a few bits contain the value at many more") {
  for (int trial = 0; trial < trials(30); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const auto model = trial % 2 == 0 ? Model::censored : Model::truncated;
    const StandardLaw law = fixed_sum(model, static_cast<std::uint64_t>(draws.log_uniform(50, 1e9).get_d()),
                                      draw_alpha(draws, 20), draws.log_uniform(1e-4, 1e6));
    Rational t = exactly(shortest_decimal(sum_mean(law, 64).estimate()).c_str()) * draws.log_uniform(0.5, 2);
    if (t >= law.term.cell_width * law.count.n()) t /= 2;
    const Primitive primitive = draw_primitive(draws, law);
    const slong bits = draws.integer(2, 20);
    const Inversion inversion(law);
    const Real coarse = inversion.enclose(primitive, t, bits);
    const Real fine = inversion.enclose(primitive, t, 60);
    CHECK(coarse.accurate_bits() >= bits);
    CHECK(fine.accurate_bits() >= 60);
    CHECK(coarse.overlaps(fine));
  }
}

TEST_CASE("every route, from either side, gives the same value") {
  const StandardLaw law = fixed_sum(Model::censored, 400, Rational(5, 2), 12);
  const Rational t = 330;
  SumTransform transform(law);
  const Stop never;
  const Problem problem{&transform, t, 1, 50, &never};
  const Real expected = Inversion(law).enclose(Primitive::sf, t, 80);
  for (const Side side : {Side::lower_tail, Side::upper_tail}) {
    const Saddle saddle = find_saddle(transform, t, side, never);
    std::vector<std::optional<Route>> routes{vertical_route(problem, saddle),
                                             forked_routes(problem, saddle).at(0)};
    if (side == Side::upper_tail) routes.emplace_back(cut_routes(problem, saddle).at(0));
    for (const std::optional<Route>& route : routes) {
      const Real value = sf_along(route.value(), 50).value();
      CHECK(value.accurate_bits() >= 20);
      CHECK(value.overlaps(expected));
    }
  }
}

TEST_CASE("the unbounded tail keeps its accuracy at 1e-3000") {
  // n = 2, alpha = 1/2: sf(t) = 2 sqrt(t + 1) / (t + 2).
  const Rational t = exactly("1e6000");
  const Real value =
      Inversion(fixed_sum(Model::unbounded, 2, Rational(1, 2), 0)).enclose(Primitive::sf, t, 60);
  CHECK(value.accurate_bits() >= 60);
  CHECK(value.overlaps(2 * sqrt(Real(t, 200_bits) + 1) / (Real(t, 200_bits) + 2)));
}

TEST_CASE("at the jump of the censored density, a path gives the limit from the right") {
  const StandardLaw law = fixed_sum(Model::censored, 3, Rational(3, 2), 2);
  GaussRules rules(1e7);
  const Real path = invert_along_path(law, Primitive::pdf, 4, 20, rules, {});
  CHECK(path.accurate_bits() >= 20);
  CHECK(path.overlaps(Inversion(law).enclose(Primitive::pdf, 4, 60)));
  CHECK(certainly_less(Inversion(law).enclose(Primitive::pdf, exactly("3.999999"), 20) * 2, path));
}

TEST_CASE("points beside knots, far in the upper tail, are narrow and satisfy the convolution step") {
  struct Case {
    std::uint64_t n;
    const char *alpha, *width, *t;
  };
  for (const Case& hard :
       {Case{287, "968", "1.11e8", "1.787099889e10"}, Case{1988582, "100", "5.77e11", "1.731e12"},
        Case{3831, "61.2", "3.16e4", "1.186264e8"}}) {
    CAPTURE(hard.n);
    const StandardLaw law = fixed_sum(Model::truncated, hard.n, exactly(hard.alpha), exactly(hard.width));
    const Rational t = exactly(hard.t);
    const Inversion sum(law);
    const Inversion shorter(
        fixed_sum(law.term.model, law.count.n() - 1, law.term.alpha, law.term.cell_width));
    // (t + n) pdf_n(t) = n alpha (sf_n(t) - (sf_(n-1)(t) - q sf_(n-1)(t - L)) / p)
    const Real q = pow(Real(Rational(law.term.cell_width + 1), 200_bits), -Real(law.term.alpha, 200_bits));
    const Real step = (shorter.enclose(Primitive::sf, t, 40) -
                       q * shorter.enclose(Primitive::sf, t - law.term.cell_width, 40)) /
                      (1 - q);
    const Real right =
        (sum.enclose(Primitive::sf, t, 40) - step) * Real(law.term.alpha, 200_bits) * law.count.n();
    const Real left = sum.enclose(Primitive::pdf, t, 40) * Real(Rational(t + law.count.n()), 200_bits);
    CHECK(left.accurate_bits() >= 38);
    CHECK(right.accurate_bits() >= 20);
    CHECK(left.overlaps(right));
  }
}

TEST_CASE("far in the left tail of a large sum, the stop-loss is the mean less the point") {
  // The tolerance is then above the whole integrand at the saddle, but not above the terms further up.
  const StandardLaw law = fixed_sum(Model::censored, 232681863, exactly("0.11"), exactly("1.16e12"));
  const Inversion inversion(law);
  for (const char* point : {"1.422e19", "1.42e19", "1.41e19", "1.3e19"}) {
    CAPTURE(point);
    const Rational t = exactly(point);
    const Real value = inversion.enclose(Primitive::stoploss, t, 120);
    Real expected = sum_mean(law, 200) - Real(t, 200_bits);
    expected.add_error(Real(t, 64_bits) * inversion.enclose(Primitive::cdf, t, 8));
    CHECK(value.accurate_bits() >= 120);
    CHECK(expected.accurate_bits() >= 120);
    CHECK(value.overlaps(expected));
  }
}

TEST_CASE("a tiny value does not raise the precision of what is returned") {
  const Rational t = exactly("1e-10000");
  for (const std::uint64_t n : {32, 1000}) {
    const Inversion inversion(fixed_sum(Model::truncated, n, Rational(3, 2), 10));
    for (const Primitive primitive : {Primitive::cdf, Primitive::sf, Primitive::stoploss}) {
      const Real value = inversion.enclose(primitive, t, 40);
      CHECK(value.accurate_bits() >= 40);
      CHECK(value.precision() < 1000);
    }
  }
}

TEST_CASE("a stop ends an inversion, and too many digits are refused at once") {
  const std::atomic<bool> interrupted = true;
  for (const std::uint64_t n : {5, 50000}) {
    const Inversion inversion(fixed_sum(Model::censored, n, Rational(9, 10), 10));
    CHECK_THROWS_AS((void)inversion.enclose(Primitive::cdf, 2 * n, 100, {.interrupted = &interrupted}),
                    Stopped);
    CHECK_THROWS_AS((void)inversion.enclose(Primitive::cdf, 2 * n, 1'000'000), NotCertified);
  }
}
