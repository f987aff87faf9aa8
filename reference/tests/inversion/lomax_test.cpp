#include <doctest/doctest.h>

#include "inversion/draws.hpp"
#include "inversion/lomax_disc.hpp"
#include "inversion/lomax_fraction.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

/// alpha exp(s) E_(alpha+1)(s), by Arb's own exponential integral.
Complex lomax_by_arb(const Rational& alpha, const Complex& s, slong bits) {
  for (slong precision = bits + 64;; precision *= 2) {
    const Complex point(s.get(), precision);
    Complex value = Complex::zero(precision);
    acb_hypgeom_expint(value.get(), Complex(Real(Rational(alpha + 1), precision)).get(), point.get(),
                       precision);
    value *= exp(point) * Real(alpha, precision);
    if (value.accurate_bits() >= bits) return value;
  }
}

/// The continuation from above, which below the cut is not the principal value.
Complex continued_lomax(const Rational& alpha, const Complex& s) {
  constexpr slong bits = 120;
  Complex value = lomax_by_arb(alpha, s, bits);
  if (!s.imag().is_negative() || s.real().is_positive()) return value;
  const Complex point(s.get(), bits);
  Real reciprocal_gamma(alpha, bits);
  arb_rgamma(reciprocal_gamma.get(), reciprocal_gamma.get(), bits);
  return value - exp(log(-point) * Real(alpha, bits) + point) *
                     Complex(Real(), 2 * Real::pi(bits) * reciprocal_gamma);
}

}  // namespace

TEST_CASE("the Lomax transform is narrow and agrees with Arb's exponential integral") {
  for (int trial = 0; trial < trials(300); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Rational alpha = draw_alpha(draws, 300);
    const Complex s = draw_point(draws, trial % 2 == 0 ? 1e-6 : 1, 600);
    const slong bits = trial % 30 == 0 ? 1500 : draws.integer(2, 200);
    const Complex value = LomaxTransform(alpha).at(s, bits);
    const Complex truth = lomax_by_arb(alpha, s, bits + 60);
    CHECK(value.overlaps(truth));
    CHECK(value.accurate_bits() >= bits - 10);
  }
}

TEST_CASE("the transform of a wide ball holds its value at the ball's edge") {
  const Rational alpha(3, 2);
  Complex ball(Real(-2, 64_bits), Real(3, 64_bits));
  const Complex edge = ball + Real(1.0 / 1024, 64_bits);
  ball.add_error(Real(1.0 / 1024, 64_bits));
  const Complex value = LomaxTransform(alpha).at(ball, 64);
  CHECK(value.overlaps(lomax_by_arb(alpha, edge, 80)));
  CHECK(value.accurate_bits() >= 4);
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
    const Rational alpha = draw_alpha(draws, 20);
    const Complex s = draw_point(draws, 0.01, 8);
    const Complex truth = lomax_by_arb(alpha, s, 200);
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
    const Rational alpha = draw_alpha(draws, 200);
    const Complex s = trial % 3 == 0 ? Complex(Real(-alpha.get_d(), 64_bits)) : draw_point(draws, 1e-5, 300);
    const Complex truth = lomax_by_arb(alpha, s, 100);
    const LomaxTransform lomax(alpha);
    CHECK(certainly_less(abs(truth), lomax.crude_bound(s.size_below())));
    CHECK(certainly_less(abs(truth - Real(1, 2_bits)), lomax.complement_bound(s.size_above())));
  }
}

TEST_CASE("a tangent holds on its whole disc, across the cut too") {
  for (int trial = 0; trial < trials(120); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const Rational alpha = draw_alpha(draws, 30);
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
