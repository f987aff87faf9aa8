#include "inversion/lomax_run.hpp"

#include <doctest/doctest.h>

#include "inversion/draws.hpp"
#include "inversion/lomax/walk.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

Rational draw_any_shape(Draws& draws, int trial) {
  return trial % 4 == 0 ? Rational(1 - draw_alpha(draws, 8)) : draw_alpha(draws, 8);
}

/// Points that move away from 0, each by `share` of the first.
std::vector<Complex> draw_run(Draws& draws, double most_size, const Real& share, int count) {
  const std::complex<double> z =
      std::polar(draws.log_uniform(1e-2, most_size).get_d(), 0.2 + 2.4 * draws.uniform());
  const Complex first(Real(z.real(), 600_bits), Real(z.imag(), 600_bits));
  std::vector<Complex> run;
  run.reserve(count);
  for (int k = 0; k < count; ++k) run.push_back(first + first * share * Real(k, 2_bits));
  return run;
}

}  // namespace

TEST_CASE("a walk encloses the transform with any number of terms, and at a few bits") {
  for (int trial = 0; trial < trials(200); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    LomaxTransform lomax(draw_any_shape(draws, trial));
    std::vector<Complex> run = draw_run(draws, 300, Real(Rational(1, 8), 8_bits), 4);
    // Either the terms left out rule, or the roundings do, or the radius of the point.
    const slong terms = trial % 3 == 0 ? draws.integer(2, 8) : 200;
    const slong precision = trial % 3 == 1 ? draws.integer(10, 24) : 100;
    LomaxWalk walk(lomax, run[0], std::lround(run[0].log2_estimate()) - 12, precision);
    for (std::size_t k = 0; k + 1 < run.size(); ++k) {
      const Real shift = ldexp(run[k].size_below(), trial % 3 == 2 ? -20 : -200);
      Complex s = run[k];
      s.add_error(shift);
      const Complex value = walk.step(run[k + 1], terms, s);
      CHECK(value.is_finite());
      CHECK(value.overlaps(lomax.at(run[k] + shift, 150)));
    }
  }
}

TEST_CASE("the transform at a run of points is narrow") {
  for (int trial = 0; trial < trials(20); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    LomaxTransform lomax(draw_any_shape(draws, trial));
    const std::vector<Complex> run = draw_run(draws, 2000, Real(Rational(1, 128), 8_bits), 12);
    const std::vector<Complex> values = lomax_at_run(lomax, run, 300);
    for (std::size_t k = 0; k < run.size(); ++k) {
      CHECK(values[k].overlaps(lomax.at(run[k], 340)));
      CHECK(values[k].accurate_bits() >= 290);
    }
  }
}
