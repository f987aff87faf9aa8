#include "inversion/lomax_run.hpp"

#include <doctest/doctest.h>

#include "inversion/draws.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

}  // namespace

TEST_CASE("a Taylor series of the transform encloses it with any number of terms, and a run is narrow") {
  for (int trial = 0; trial < trials(60); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    LomaxTransform lomax(trial % 4 == 0 ? Rational(1 - draw_alpha(draws, 8)) : draw_alpha(draws, 8));
    const std::complex<double> z =
        std::polar(draws.log_uniform(1e-2, 60).get_d(), 0.2 + 2.4 * draws.uniform());
    const Complex centre(Real(z.real(), 200_bits), Real(z.imag(), 200_bits));
    std::vector<Complex> run;
    run.reserve(6);
    for (int k = 0; k < 6; ++k) run.push_back(centre + ldexp(centre, -6) * Real(k, 2_bits));
    const Complex truth = lomax.at(run.back(), 150);
    const slong terms = draws.integer(2, 8);
    const Complex coarse = LomaxTaylor(lomax, centre, terms, 100).at(run.back());
    CHECK(coarse.is_finite());
    CHECK(coarse.overlaps(truth));
    const Complex fine = lomax_at_run(lomax, run, 100).back();
    CHECK(fine.overlaps(truth));
    CHECK(fine.accurate_bits() >= 90);
  }
}
