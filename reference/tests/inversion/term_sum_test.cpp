#include <doctest/doctest.h>

#include "inversion/path/term_sum.hpp"
#include "inversion/random_laws.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;
using namespace paretosum::detail::inversion;
using namespace paretosum::testing;

Complex term_of(GeneratingFunction& count, std::uint64_t j, const Complex& base, const Complex& edge) {
  return count.factor_power(base, j) * pow(edge, j) * count.coefficient(j, base.precision());
}

/// The terms up to the split one by one, or the whole less those.
Complex plain_sum(GeneratingFunction& count, std::uint64_t split, bool is_upper, const Complex& base,
                  const Complex& edge) {
  Complex lower = Complex::zero(base.precision());
  for (std::uint64_t j = 0; j <= split; ++j) lower += term_of(count, j, base, edge);
  return is_upper ? count.factor_power(base + edge * count.base_slope(), 0) - lower : lower;
}

}  // namespace

TEST_CASE("a sum of terms that stops early encloses the whole sum") {
  for (int trial = 0; trial < trials(200); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    GeneratingFunction count(draw_any_count(draws, 60));
    const auto split = static_cast<std::uint64_t>(
        draws.integer(0, static_cast<long>(count.count().most().value_or(60)) - 1));
    const bool is_upper = split == 0 || draws.integer(0, 1) == 0;
    const std::uint64_t first = is_upper ? split + 1 : split;
    const slong bits = draws.integer(2, 40);
    // The terms fall from the split.
    const double mode = static_cast<double>(first) / count.rough_power(static_cast<double>(first) - 1);
    const double fall = 0.01 + 0.8 * draws.uniform();
    const double size =
        is_upper ? std::min(mode, count.has_pole() ? 1 : mode) * fall : std::max(mode, 1.0) / fall;
    const Real jump(trial % 2 == 0 ? 1e-40 : std::min(size, 1.0) / 8, 1200_bits);
    const Complex edge(Real(trial % 4 < 2 ? size : -size, 1200_bits), jump);
    const Complex base(Real(1, 1200_bits), -jump * count.base_slope());
    const Complex truth = plain_sum(count, split, is_upper, base, edge);
    const Real lead = abs(term_of(count, first, base, edge));

    TermSum terms = is_upper ? TermSum::after(count, split) : TermSum::up_to(count, split);
    const Complex sum = terms.sum(base, edge, bits);
    CHECK(sum.overlaps(truth));
    CHECK(certainly_less(sum.radius(), ldexp(lead, 6 - bits)));
    const Real imaginary = terms.imaginary_sum(base, edge, bits);
    CHECK(imaginary.overlaps(truth.imag()));
    CHECK(certainly_less(imaginary.radius(), ldexp(lead * jump * (1 + 1 / abs(edge)), 12 - bits)));
  }
}

TEST_CASE("Chernoff's bound on a sum of terms holds, and is tight, on both sides of the mode") {
  for (const StandardCount& law :
       {StandardCount(60), poisson_count(1), negative_binomial_count(Rational(41, 2), 1)}) {
    GeneratingFunction count(law);
    const Real base(0.5, 400_bits);
    const Real edge(count.is_exponential() ? 20 : 0.25, 400_bits);
    const Real log_factor = count.is_exponential() ? base : log(base) * -count.dispersion();
    for (const std::uint64_t split : {0, 9, 19, 20, 44, 59}) {
      for (const bool is_upper : {false, true}) {
        CAPTURE(split);
        const Real truth = log(plain_sum(count, split, is_upper, Complex(base), Complex(edge)).real());
        const TermSum terms = is_upper ? TermSum::after(count, split) : TermSum::up_to(count, split);
        const Real bound = terms.log_bound(log_factor, log(edge));
        CHECK_FALSE(certainly_less(bound, truth));
        CHECK(certainly_less(bound, truth + 3));
      }
    }
  }
}
