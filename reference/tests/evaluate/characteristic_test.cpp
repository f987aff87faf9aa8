#include "ball/vector.hpp"
#include "evaluate/quantities/term_characteristic.hpp"
#include "helpers.hpp"
#include "law/masses.hpp"

using namespace paretosum;
using namespace paretosum::testing;
using detail::Parts;

namespace {

/// E e^(i omega X) for an unbounded term, as alpha e^s E_(alpha + 1)(s) at s = -i omega, by Arb's own
/// exponential integral. That needs a dyadic alpha, and far more bits than it returns.
Parts lomax_witness(const Rational& alpha, const Rational& omega) {
  for (slong precision = 512;; precision *= 2) {
    detail::ComplexVector z(3);
    acb_set_arb(z[0], Real(alpha + 1, precision).get());
    arb_set(acb_imagref(z[1]), Real(-omega, precision).get());
    acb_hypgeom_expint(z[2], z[0], z[1], precision);
    const Parts integral{Real(acb_realref(z[2]), precision), Real(acb_imagref(z[2]), precision)};
    if (acb_rel_accuracy_bits(z[2]) >= 400)
      return integral * detail::unit_at(-omega, precision) * Real(alpha, precision);
  }
}

Parts term_witness(const detail::StandardLaw& law, const Rational& omega) {
  Parts whole = lomax_witness(law.term.alpha, omega);
  if (!law.term.is_bounded()) return whole;
  const Parts at_bound =
      detail::unit_at(omega * law.term.cell_width, 500) * detail::mass_beyond(law.term, 1, 500);
  const Parts inside =
      whole + at_bound * lomax_witness(law.term.alpha, omega * (1 + law.term.cell_width)) * Real(-1, 2_bits);
  return law.term.model == Model::censored ? inside + at_bound
                                           : inside * (1 / detail::mass_within(law.term, 500));
}

}  // namespace

TEST_CASE("a term's transform contains the incomplete-gamma form, down to a few bits") {
  for (int trial = 0; trial < trials(150); ++trial) {
    Draws draws(trial);
    detail::StandardLaw law = detail::standardised(random_law(draws, 1));
    law.term.alpha = law.term.alpha.get_d();
    const Rational omega = draws.log_uniform(1e-4, 1e3);
    const slong bits = draws.integer(2, trial % 2 == 0 ? 10 : 150);
    INFO("trial ", trial);
    const Parts value = detail::term_characteristic(law.term, omega, bits, {});
    const Parts witness = term_witness(law, omega);
    CHECK(value.re.contains(witness.re));
    CHECK(value.im.contains(witness.im));
    CHECK(certainly_less(value.re.radius() + value.im.radius(),
                         ldexp(1 / detail::mass_within(law.term, 32), 6 - bits)));
  }
}

TEST_CASE("the sum's characteristic function is the shifted power of a term's") {
  const Law law = law_of("censored 5 1.5 2 -3 7");
  const Parts term = term_witness(detail::standardised(law), Rational(3, 5));
  const Parts sum = term * term * term * term * term * detail::unit_at(Rational(-9, 2), 500);
  const auto part = [&](Quantity quantity, int sign) {
    return ball_of(Evaluator(law).enclose(quantity, Rational(3 * sign, 10), 200));
  };
  CHECK(agree(part(Quantity::cf_real, 1), sum.re, 195));
  CHECK(agree(part(Quantity::cf_imag, 1), sum.im, 195));
  CHECK(agree(part(Quantity::cf_real, -1), sum.re, 195));
  CHECK(agree(part(Quantity::cf_imag, -1), -sum.im, 195));
}

TEST_CASE("both parts keep their relative accuracy for a tiny or a huge argument") {
  // Near 0, the imaginary part is the mean times x; or sqrt(pi x / 2) for alpha = 1/2.
  CHECK(decimal_of("unbounded 1e9 4", "cf-imag", "1e-3000", 10) == "3.333333333e-2992");
  CHECK(decimal_of("censored 1 1 1 0 1", "cf-imag", "1e-3000", 10) == "6.931471806e-3001");
  CHECK(decimal_of("unbounded 1 1/2", "cf-imag", "1e-3000", 10) == "1.253314137e-1500");
  CHECK(decimal_of("unbounded 1 1/2", "cf-real", "1e-3000", 3) == "1.00e+00");
  // Far out, one term gives alpha (alpha + 1) / x^2 + i alpha / x.
  CHECK(decimal_of("unbounded 1 3", "cf-real", "1e3000", 5) == "1.2000e-5999");
  CHECK(decimal_of("unbounded 1 3", "cf-imag", "1e3000", 5) == "3.0000e-3000");
  CHECK(decimal_of("unbounded 1e9 10", "cf-real", "1e100", 5) == "1.0000e-99000000000");
}

TEST_CASE("the characteristic function is continuous through an integer alpha") {
  for (const char* quantity : {"cf-real", "cf-imag"}) {
    const std::string at_integer = decimal_of("truncated 7 2 1 0 1000", quantity, "0.3", 30);
    CHECK(decimal_of("truncated 7 2.0000000000000000000000000000000000000001 1 0 1000", quantity, "0.3",
                     30) == at_integer);
    CHECK(decimal_of("truncated 7 2.00000000000000000001 1 0 1000", quantity, "0.3", 30) != at_integer);
  }
}
