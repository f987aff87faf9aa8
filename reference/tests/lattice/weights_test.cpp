#include "convolution/lattice/weights.hpp"

#include <doctest/doctest.h>

#include <functional>

#include "ball/complex.hpp"
#include "convolution/lattice/compound.hpp"
#include "convolution/lattice/kernel.hpp"
#include "convolution/lattice/spreader.hpp"
#include "support/trials.hpp"

namespace paretosum::detail::lattice {
namespace {

using testing::Draws;
using testing::trials;
using Waves = std::function<Complex(const Real&)>;

Real exactly(const Rational& x) { return {x, 160_bits}; }
Complex wave(const Real& turn) { return {cos(turn), sin(turn)}; }

Complex wave_sum(const Weights& weights, const Real& frequency) {
  const Complex turn = wave(frequency);
  Complex total;
  for (slong index = weights.length() - 1; index >= 0; --index) total = total * turn + weights.at(index);
  return total * wave(frequency * weights.first());
}

/// The promise of weights with a step of 1 and a band of 1.
void check_stands_for(const Weights& weights, const Waves& truth) {
  for (const Rational& frequency : {Rational(0), Rational(1, 3), Rational(1)}) {
    const Real miss = abs(wave_sum(weights, exactly(frequency)) - truth(exactly(frequency)));
    CHECK_FALSE(certainly_less(weights.error(), miss));
  }
  CHECK_FALSE(certainly_less(weights.mass(), truth(exactly(0)).real()));
}

/// Masses on nodes, and weights that miss each by the same share.
struct Lumps {
  Lumps(Draws& draws, const Rational& total, slong bits) : first(draws.integer(-3, 3)) {
    const slong count = draws.integer(1, 4);
    const Real share = ldexp(exactly(draws.integer(0, 1) == 0 ? 1 : -1), -bits);
    std::vector<Real> missed;
    for (slong i = 0; i < count; ++i) {
      masses.push_back(exactly(total / count));
      missed.push_back(masses.back() * (1 + share));
    }
    weights = {first, missed, abs(share) * exactly(total)};
  }

  Complex operator()(const Real& frequency) const {
    Complex total;
    for (std::size_t i = 0; i < masses.size(); ++i)
      total += wave(frequency * (first + static_cast<slong>(i))) * masses[i];
    return total;
  }

  slong first;
  std::vector<Real> masses;
  Weights weights;
};

TEST_CASE("products and sums of weights keep their promise, at a few bits") {
  Work work;
  for (int trial = 0; trial < trials(200); ++trial) {
    INFO(trial);
    Draws draws(trial);
    const Lumps a(draws, draws.log_uniform(1e-3, 1e3), draws.integer(1, 12));
    const Lumps b(draws, draws.log_uniform(1e-3, 1e3), draws.integer(1, 12));
    check_stands_for(a.weights, a);
    check_stands_for(Weights::product(a.weights, b.weights, work),
                     [&](const Real& f) { return a(f) * b(f); });
    const Real factor = exactly(draws.log_uniform(1e-6, 1e3));
    const Real blurred = hull(factor, factor * exactly(1 - draws.log_uniform(1e-6, 1)));
    check_stands_for(Weights::sum({{blurred, &a.weights}, {exactly(1), &b.weights}}, work),
                     [&](const Real& f) { return a(f) * factor + b(f); });
  }
}

TEST_CASE("what is rounded, trimmed or left out of a sum is counted") {
  Work work;
  const Real error = exactly(Rational(1, 1024));
  // The weights are too small by all of their error, and what goes is in the same direction.
  const std::vector<Real> balls{exactly(1), exactly(Rational(1, 200'000))};
  const Weights trimmed(0, balls, error);
  CHECK(trimmed.length() == 1);
  const Real mass = balls[0] + balls[1] + error;
  CHECK(certainly_less(mass - trimmed.at(0), trimmed.error()));

  const Weights one = Weights::one(), unknown(0, {}, error);
  const Real tiny = error / 1000;
  const Weights sum = Weights::sum({{exactly(1), &unknown}, {tiny, &one}}, work);
  check_stands_for(sum, [&](const Real& /*frequency*/) { return Complex(error + tiny); });
}

TEST_CASE("the errors of two factors also multiply each other") {
  Work work;
  // These weights understate the mass, and overstate the fastest wave.
  const Real half = exactly(Rational(1, 2));
  const Weights poor(0, {exactly(1), Real(), Real(), -half}, half);
  check_stands_for(Weights::product(poor, poor, work),
                   [](const Real& /*frequency*/) { return Complex(exactly(1)); });
}

TEST_CASE("a stencil keeps its promise with few nodes, or few powers") {
  Work work;
  for (int trial = 0; trial < trials(60); ++trial) {
    INFO(trial);
    Draws draws(trial);
    const bool has_few_nodes = trial % 2 == 0;
    const Stencil stencil(exactly(1), has_few_nodes ? draws.integer(1, 5) : 30,
                          has_few_nodes ? 40 : 2 * draws.integer(1, 8), 128, work);
    const Real place = exactly(draws.fraction() - Rational(1, 2));
    const Weights weights = stencil.weights(2, {{place, exactly(3)}});
    check_stands_for(weights, [&](const Real& f) { return wave(f * (place + 2)) * exactly(3); });
    if (has_few_nodes) CHECK(weights.error().estimate() < 0.4);
  }
}

TEST_CASE("a mass is enclosed at a few bits, by each kind of panel") {
  Work work;
  for (int trial = 0; trial < trials(200); ++trial) {
    INFO(trial);
    Draws draws(trial);
    const slong bits = draws.integer(2, 30);
    const Rational from = draws.integer(0, 1) * draws.log_uniform(1e-2, 1e3),
                   to = from + draws.log_uniform(1e-2, 1e6);
    const Rational gamma = (draws.integer(0, 3) == 0 ? -1 : 1) * draws.log_uniform(1e-2, 100);
    const Rational tilt = (draws.integer(0, 1) == 0 ? -1 : 1) * draws.log_uniform(1e-3, 100) / to;
    const bool is_power = trial % 2 == 0;
    const Real mass =
        Quadrature(bits, work).mass({exactly(0), is_power ? gamma : 0, is_power ? 0 : tilt, from, to});
    const Real truth =
        is_power ? (pow(exactly(1 + to), exactly(1 - gamma)) - pow(exactly(1 + from), exactly(1 - gamma))) /
                       exactly(1 - gamma)
                 : (exp(exactly(tilt * to)) - exp(exactly(tilt * from))) / exactly(tilt);
    CHECK(mass.overlaps(truth));
    CHECK(mass.accurate_bits() >= bits - 7);
  }
}

TEST_CASE("a power too small for a double still has its singularity") {
  Work work;
  constexpr slong bits = 1200;
  const Rational gamma = parse_number("1e-326").rational();
  const Real mass = Quadrature(bits, work).mass({Real::zero(bits + 64), gamma, 0, 0, Rational(1000000)});
  const Real power(1 - gamma, bits + 64);
  CHECK(mass.overlaps((pow(Real(1000001, bits + 64), power) - 1) / power));
  CHECK(mass.accurate_bits() >= bits - 7);
}

TEST_CASE("a mesh keeps its promise for the fastest wave, at a loose tolerance") {
  Work work;
  for (int trial = 0; trial < trials(100); ++trial) {
    INFO(trial);
    Draws draws(trial);
    const Rational rate = draws.log_uniform(0.01, 10), length = draws.log_uniform(1e-3, 10);
    const Piece piece(exactly(0), 0, -rate, 0, length);
    const Cells cells{draws.fraction(), 1, exactly(draws.log_uniform(1, 30)), 1};
    Quadrature quadrature(30, work);
    const Mesh mesh = quadrature.mesh(piece, &cells, exactly(draws.log_uniform(1e-6, 0.1)));
    const Complex exponent(exactly(-rate), cells.band);
    Complex miss = (exp(exponent * exactly(length)) - exactly(1)) / exponent;
    for (const Panel& panel : mesh.panels) {
      CHECK(panel.to <= cells.start_of(cells.index_of(panel.from) + 1));
      for (const PointMass& point : quadrature.points(piece, panel)) {
        const Real z = exactly(panel.from) + exactly((panel.to - panel.from) / 2) * (1 + point.place);
        miss -= wave(cells.band * z) * point.mass;
      }
    }
    CHECK_FALSE(certainly_less(mesh.error, abs(miss)));
  }
}

TEST_CASE("an exponential density is spread to the accuracy asked for") {
  Work work;
  for (int trial = 0; trial < trials(20); ++trial) {
    INFO(trial);
    Draws draws(trial);
    const slong bits = draws.integer(2, 40);
    const Rational rate = draws.log_uniform(0.5, 1e4), centre = draws.fraction();
    const Weights weights =
        Spreader(1, exactly(1), bits, work)
            .density({log(exactly(rate)), 0, -rate, 0, std::nullopt}, centre, ldexp(exactly(1), -bits));
    check_stands_for(weights, [&](const Real& f) {
      return wave(-f * exactly(centre)) * exactly(rate) / Complex(exactly(rate), -f);
    });
    CHECK(weights.error().log2_estimate() < static_cast<double>(2 - bits));
  }
}

TEST_CASE("both parts of a random sum keep their promise, with a series that is cut early") {
  Work work;
  for (int trial = 0; trial < trials(30); ++trial) {
    INFO(trial);
    Draws draws(trial);
    const Rational share = draws.log_uniform(1e-12, 0.5);
    const Lumps small(draws, 1 - share, 60), big(draws, share, 60);
    const Real size = exactly(draws.fraction()), odds = exactly(draws.log_uniform(0.1, 3));
    const slong bits = draws.integer(0, 10);
    const bool is_poisson = trial % 2 == 0;
    const Split term{small.weights, big.weights};
    const Split sum = power(is_poisson ? poisson_sum(term, size, bits, work)
                                       : negative_binomial_sum(term, size, odds, bits, work),
                            3, work);
    const auto generating = [&](const Complex& z) {
      const Complex lack = Complex(exactly(1)) - z;
      return exp((is_poisson ? lack : log(lack * odds + exactly(1))) * (-3 * size));
    };
    check_stands_for(sum.small, [&](const Real& f) { return generating(small(f)); });
    check_stands_for(sum.big,
                     [&](const Real& f) { return generating(small(f) + big(f)) - generating(small(f)); });
    CHECK(certainly_less(sum.big.error(), exactly(10 * share)));
  }
}

TEST_CASE("a reading is within its error of a normal density, whether the weights or the kernel are poor") {
  const Real deviation = exactly(30), root = deviation * sqrt(2 * Real::pi(160));
  const auto normal = [&](const Real& x) { return exp(-x * x / (2 * deviation * deviation)) / root; };
  for (int trial = 0; trial < trials(12); ++trial) {
    INFO(trial);
    Draws draws(trial);
    const bool is_kernel_poor = trial % 2 == 0;
    const Real miss = ldexp(exactly(1), is_kernel_poor ? -60 : -draws.integer(2, 20));
    std::vector<Real> balls;
    for (slong j = -300; j <= 300; ++j) balls.push_back(normal(exactly(j)) + (j == 7 ? miss : Real()));
    const Weights weights(-300, balls, miss + ldexp(exactly(1), -70));
    // Either kernel passes all waves that the density has, up to 0.35.
    const Kernel kernel = is_kernel_poor ? Kernel{1, 4, 5, 2.0} : Kernel{1, 4, 40, 8.0};
    const Rational x = 7 + draws.integer(0, 1) * draws.fraction();
    Real value = kernel.read(weights, x, 128);
    value.add_error(kernel.error(weights));
    CHECK(value.overlaps(normal(exactly(x))));
    if (!is_kernel_poor) CHECK(certainly_less(value.radius(), miss));
  }
}

}  // namespace
}  // namespace paretosum::detail::lattice
