// The slow witness: Grassi and Coluccia's integrals along the real axis, with their characteristic function.
#include <doctest/doctest.h>

#include "ball/complex.hpp"
#include "paretosum/evaluator.hpp"

namespace {

using namespace paretosum;
using namespace paretosum::detail;

constexpr slong witness_bits = 400;

Real ball_of(const Rational& value) { return {value, witness_bits}; }

Real inside_mass(const Law& law) {
  const Rational top = law.beta() + law.tau().rational() - law.mu();
  return 1 - pow(ball_of(law.beta() / top), ball_of(law.alpha()));
}

Complex characteristic_function(const Law& law, const Real& xi) {
  const Complex minus_i_xi(Real::zero(witness_bits), -xi);
  const Real alpha = ball_of(law.alpha());
  const auto upper_gamma = [&](const Rational& scale) {
    Complex value = Complex::zero(witness_bits);
    acb_hypgeom_gamma_upper(value.get(), Complex(-alpha).get(), (minus_i_xi * ball_of(scale)).get(), 0,
                            witness_bits);
    return value;
  };
  return exp(minus_i_xi * ball_of(law.beta() - law.mu()) + log(minus_i_xi * ball_of(law.beta())) * alpha) *
         (upper_gamma(law.beta()) - upper_gamma(law.beta() + law.tau().rational() - law.mu())) *
         (alpha / inside_mass(law));
}

struct Witness {
  Real pdf, cdf;
};

/// By the midpoint rule, which has no error once 2 pi / step exceeds the width of the support.
Witness along_real_axis(const Law& law, const Rational& x, int nodes) {
  const Real pi = Real::pi(witness_bits);
  const Real step = ball_of(6 / (law.upper_end().rational() - law.lower_end()));
  Witness sum{Real::zero(witness_bits), Real::zero(witness_bits)};
  for (int k = 0; k < nodes; ++k) {
    const Real xi = step * (2 * k + 1) / 2;
    const Complex term =
        exp(Complex(Real(), -xi * ball_of(x))) * pow(characteristic_function(law, xi), law.n());
    sum.pdf += term.real() * step / pi;
    sum.cdf -= term.imag() / xi * step / pi;
  }
  // |phi| <= 2 alpha / (p beta xi), by parts, and each term left out is below its share of the integral.
  const Real end = step * nodes;
  const Real last = pow(2 * ball_of(law.alpha() / law.beta()) / (inside_mass(law) * end), law.n());
  sum.pdf.add_error(last * end / (pi * (law.n() - 1)));
  sum.cdf.add_error(last / (pi * law.n()));
  sum.cdf += ball_of(Rational(1, 2));
  return sum;
}

void check_against_witness(const Law& law, const Rational& x) {
  const Witness witness = along_real_axis(law, x, 120);
  const Evaluator evaluator(law);
  for (const Quantity quantity : {Quantity::pdf, Quantity::cdf}) {
    const Real& expected = quantity == Quantity::pdf ? witness.pdf : witness.cdf;
    const Value value = evaluator.evaluate(quantity, x, {.digits = 40, .method = Method::inversion});
    CHECK(expected.accurate_bits() >= 18);
    CHECK(expected.contains(ball_of(parse_number(value.decimal).rational())));
  }
}

}  // namespace

TEST_CASE("the real-axis integrals give the same pdf and cdf") {
  check_against_witness({Model::truncated, 8, Rational(9, 10), Rational(1), Rational(0), Rational(2)}, 5);
  check_against_witness({Model::truncated, 9, Rational(5, 2), Rational(3), Rational(-1), Rational(2)},
                        Rational(-1, 3));
  check_against_witness({Model::truncated, 40, Rational(2), Rational(1), Rational(1), Rational(3)}, 63);
}
