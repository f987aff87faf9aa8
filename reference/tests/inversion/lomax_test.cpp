#include <doctest/doctest.h>

#include "inversion/draws.hpp"
#include "inversion/lomax/disc.hpp"
#include "inversion/lomax/fraction.hpp"
#include "inversion/lomax/rising.hpp"
#include "inversion/term_transform.hpp"
#include "paretosum/errors.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

Real scale_of(const Rational& alpha, slong precision) { return {alpha > 0 ? alpha : Rational(1), precision}; }

/// The scale times exp(s) E_(alpha+1)(s), by Arb's own exponential integral.
Complex lomax_by_arb(const Rational& alpha, const Complex& s, slong bits) {
  for (slong precision = bits + 64;; precision *= 2) {
    const Complex point(s.get(), precision);
    Complex value = Complex::zero(precision);
    acb_hypgeom_expint(value.get(), Complex(Real(Rational(alpha + 1), precision)).get(), point.get(),
                       precision);
    value *= exp(point) * scale_of(alpha, precision);
    if (value.accurate_bits() >= bits) return value;
  }
}

/// The continuation from above, which below the cut is not the principal value.
Complex continued_lomax(const Rational& alpha, const Complex& s) {
  constexpr slong bits = 120;
  Complex value = lomax_by_arb(alpha, s, bits);
  if (!s.imag().is_negative() || s.real().is_positive()) return value;
  const Complex point(s.get(), bits);
  Real reciprocal_gamma(Rational(alpha + 1), bits);
  arb_rgamma(reciprocal_gamma.get(), reciprocal_gamma.get(), bits);
  return value - exp(log(-point) * Real(alpha, bits) + point) *
                     Complex(Real(), 2 * Real::pi(bits) * reciprocal_gamma * scale_of(alpha, bits));
}

/// Every third is 0 or less.
Rational draw_any_alpha(Draws& draws, double largest) {
  if (draws.integer(0, 2) > 0) return draw_alpha(draws, largest);
  const Rational size = draw_alpha(draws, largest);
  return (size > 0.99 ? 1 : 0) - size;
}

}  // namespace

TEST_CASE("the Lomax transform is narrow and agrees with Arb's exponential integral") {
  for (int trial = 0; trial < trials(300); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Rational alpha = draw_any_alpha(draws, 300);
    const Complex s = draw_point(draws, trial % 2 == 0 ? 1e-6 : 1, 600);
    const slong bits = trial % 30 == 0 ? 1500 : draws.integer(2, 200);
    const Complex value = LomaxTransform(alpha).at(s, bits);
    const Complex truth = lomax_by_arb(alpha, s, bits + 60);
    CHECK(value.overlaps(truth));
    CHECK(value.accurate_bits() >= bits - 10);
  }
}

TEST_CASE("the transform of a wide ball holds its value at the ball's edge") {
  for (const Rational& alpha :
       {Rational(3, 2), Rational(0), Rational(-1, 2), Rational(-2), Rational(-21, 2)}) {
    CAPTURE(alpha);
    Complex ball(Real(-2, 64_bits), Real(3, 64_bits));
    const Complex edge = ball + Real(1.0 / 8192, 64_bits);
    ball.add_error(Real(1.0 / 8192, 64_bits));
    const Complex value = LomaxTransform(alpha).at(ball, 64);
    CHECK(value.overlaps(lomax_by_arb(alpha, edge, 80)));
    CHECK(value.accurate_bits() >= 4);
  }
}

TEST_CASE("a series that was stopped while it made its tables gives the right value afterwards") {
  std::atomic<bool> interrupted = false;
  const Rational alpha(3, 2);
  LomaxSeries series(alpha, {.interrupted = &interrupted});
  const Complex s(Real(2, 64_bits), Real(3, 64_bits));
  (void)series.at(s, series.effort(s, 20));
  interrupted = true;
  CHECK_THROWS_AS(series.at(s, series.effort(s, 400)), Stopped);
  interrupted = false;
  const Complex value = series.at(s, series.effort(s, 400));
  CHECK(value.accurate_bits() >= 390);
  CHECK(value.overlaps(lomax_by_arb(alpha, s, 400) / Real(alpha, 400_bits)));
}

TEST_CASE("for a rising density, a term's transform is narrow where its head and edge cancel") {
  for (const Rational& alpha : {Rational(-1), Rational(-5, 2), Rational(-300)}) {
    for (const slong bits : {4, 100}) {
      CAPTURE(alpha);
      TermTransform transform(Term{Model::truncated, alpha, 9});
      Complex s(Real(-1.0 / 64, 6000_bits), Real(1.0 / 32, 6000_bits));
      const Complex truth = transform.head(s, 5000) + transform.edge(s, 5000);
      const Complex whole = transform.whole(s.at(200), bits);
      CHECK(truth.accurate_bits() >= 200);
      CHECK(whole.accurate_bits() >= bits - 10);
      CHECK(whole.overlaps(truth));
      s.add_error(Real(1e-3, 2_bits));
      CHECK(
          regular_part(alpha, s, 100).overlaps(regular_part(alpha, s.midpoint() + Real(1e-3, 2_bits), 100)));
    }
  }
}

TEST_CASE("the transform is narrow on the cut where alpha is large") {
  for (const int x : {10, 600, 890, 920, 1500, 40000}) {
    CAPTURE(x);
    const Complex value = LomaxTransform(890).at(Complex(Real(-x, 64_bits)), 128, 128);
    CHECK(value.accurate_bits() >= 118);
    CHECK(value.imag().accurate_bits() >= 118);
  }
}

TEST_CASE("a series or a fraction that stops early still encloses the transform") {
  for (int trial = 0; trial < trials(150); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Rational alpha = trial % 4 == 0 ? Rational(-draws.fraction()) : draw_alpha(draws, 20);
    const Complex s = draw_point(draws, 0.01, 8);
    const Complex truth = lomax_by_arb(alpha, s, 200) / scale_of(alpha, 200);
    const Complex series = LomaxSeries(alpha).at(s, {draws.integer(1, 30), 300});
    CHECK(series.is_finite());
    CHECK(series.overlaps(truth));
    if (s.is_real() && s.real().is_negative()) continue;
    const Complex fraction = lomax_fraction(alpha, Complex(s.get(), 300), draws.integer(0, 20));
    CHECK(fraction.is_finite());
    CHECK(fraction.overlaps(truth));
  }
}

TEST_CASE("the crude bounds hold up to the cut") {
  for (int trial = 0; trial < trials(150); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Rational alpha = draw_any_alpha(draws, 200);
    const Complex s = trial % 3 == 0 ? Complex(Real(-alpha.get_d(), 64_bits)) : draw_point(draws, 1e-5, 300);
    const Complex truth = lomax_by_arb(alpha, s, 100);
    const LomaxTransform lomax(alpha);
    CHECK_FALSE(certainly_less(lomax.crude_bound(s.size_below()), abs(truth)));
    if (alpha > 0)
      CHECK(certainly_less(abs(truth - Real(1, 2_bits)), lomax.complement_bound(s.size_above())));
    if (!s.is_real()) CHECK_FALSE(certainly_less(lomax.bound_at_distance(s.imag()), abs(truth)));
  }
}

TEST_CASE("a tangent holds on its whole disc, across the cut too") {
  for (int trial = 0; trial < trials(120); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Rational alpha = draw_any_alpha(draws, 30);
    const Complex centre = draw_point(draws, 1e-3, 80);
    const double radius = std::abs(centre.estimate()) * 0.55 * draws.uniform();
    LomaxTransform lomax(alpha);
    // With a large slack, Cauchy's estimate is all of the rest.
    const Tangent tangent =
        lomax_on_disc(lomax, 1, {centre, Real(radius, 64_bits)}, trial % 2 == 0 ? 60 : -30, 80);
    const std::complex<double> rim = std::polar(0.999 * radius, 2 * std::numbers::pi * draws.uniform());
    const Complex w(Real(rim.real(), 200_bits), Real(rim.imag(), 200_bits));
    const Complex rest = continued_lomax(alpha, w + centre) - tangent.value - tangent.derivative * w;
    CHECK(tangent.rest.is_finite());
    CHECK(certainly_less(abs(rest), tangent.rest));
  }
}

TEST_CASE("a tangent on the cut allows for the growth below it") {
  LomaxTransform lomax(80);
  const Complex centre(Real(-80, 200_bits));
  const Complex w(Real(), Real(-40, 200_bits));
  const Tangent tangent = lomax_on_disc(lomax, 1, {centre, Real(40, 64_bits)}, 1000, 80);
  CHECK(certainly_less(abs(continued_lomax(80, centre + w) - tangent.value - tangent.derivative * w),
                       tangent.rest));
  CHECK(tangent.rest.is_finite());
}
