#include <algorithm>
#include <functional>
#include <vector>

#include "ball/complex.hpp"
#include "convolution/delay/delay_equation.hpp"
#include "convolution/delay/panel/bound.hpp"
#include "convolution/random_cases.hpp"

// The slow witness: the convolution integral itself, with no differential equation and no mixture formula.

namespace paretosum::testing {
namespace {

using detail::Complex;

constexpr slong witness_bits = 80;

/// Where `analytic` is set, it must give a ball that is not finite unless it is analytic on its argument.
using Integrand = std::function<Complex(const Complex&, bool analytic)>;

Complex constant(const Rational& x) { return Complex(Real(x, witness_bits)); }

Complex power(Complex base, const Rational& exponent, bool analytic) {
  acb_pow_analytic(base.get(), base.get(), constant(exponent).get(), analytic ? 1 : 0, witness_bits);
  return base;
}

Complex integral(Integrand integrand, const Rational& from, const Rational& to, slong bits) {
  const auto call = [](acb_ptr out, const acb_struct* z, void* function, slong order, slong) {
    Complex argument = constant(0);
    acb_set(argument.get(), z);
    acb_set(out, (*static_cast<Integrand*>(function))(argument, order != 0).get());
    return 0;
  };
  Complex result = constant(0);
  const detail::delay::Bound tolerance(1, -bits - 12);
  acb_calc_integrate(result.get(), call, &integrand, constant(from).get(), constant(to).get(), bits,
                     tolerance.get(), nullptr, witness_bits);
  return result;
}

class Witness {
 public:
  /// For the unbounded model, only the pdf and the cdf, which do not depend on terms beyond t.
  explicit Witness(const Case& given)
      : given_(given),
        alpha_(given.law.term.alpha),
        width_(given.law.term.is_bounded() ? given.law.term.cell_width : Rational(given.t + 1)),
        q_(power(constant(1 + width_), -alpha_, false)),
        atom_(given.law.term.model == Model::censored ? q_ : constant(0)),
        mass_(constant(1) - q_ + atom_) {}

  /// The law of the other terms, integrated against the last term's primitive.
  [[nodiscard]] Real value() const {
    const long others = static_cast<long>(given_.law.count.n()) - 1;
    const Rational& t = given_.t;
    const Rational top = others * width_;
    std::vector<Rational> cuts{0, width_, top, t - width_, t};
    for (Rational& cut : cuts) cut = std::clamp(cut, Rational(0), top);
    std::sort(cuts.begin(), cuts.end());

    Complex sum = (others == 1 ? atom_ : atom_ * atom_) * one_term(constant(t - top), t - top, false);
    for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
      const Rational middle = (cuts[i] + cuts[i + 1]) / 2;
      if (cuts[i] == middle) continue;
      const auto integrand = [&](const Complex& s, bool analytic) {
        return density_of_others(s, middle, analytic) * one_term(constant(t) - s, t - middle, analytic);
      };
      sum += integral(integrand, cuts[i], cuts[i + 1], 46);
    }
    if (given_.primitive == Primitive::pdf && t >= width_) {
      sum += atom_ * density_of_others(constant(t - width_), t - width_, false);
    }
    return given_.law.term.model == Model::truncated ? sum.real() / pow(mass_.real(), given_.law.count.n())
                                                     : sum.real();
  }

 private:
  [[nodiscard]] Complex g(const Complex& z, bool analytic) const {
    return constant(alpha_) * power(constant(1) + z, -alpha_ - 1, analytic);
  }

  /// By the formula that holds at `near`.
  [[nodiscard]] Complex one_term(const Complex& x, const Rational& near, bool analytic) const {
    const Primitive primitive = given_.primitive;
    if (near >= width_) return primitive == Primitive::cdf ? mass_ : constant(0);
    if (near < 0) {
      if (primitive == Primitive::stoploss) return stoploss(constant(0), false) - mass_ * x;
      return primitive == Primitive::sf ? mass_ : constant(0);
    }
    if (primitive == Primitive::pdf) return g(x, analytic);
    if (primitive == Primitive::stoploss) return stoploss(x, analytic);
    const Complex cdf = constant(1) - power(constant(1) + x, -alpha_, analytic);
    return primitive == Primitive::cdf ? cdf : mass_ - cdf;
  }

  [[nodiscard]] Complex stoploss(const Complex& x, bool analytic) const {
    const Complex tail =
        power(constant(1 + width_), 1 - alpha_, false) - power(constant(1) + x, 1 - alpha_, analytic);
    return tail / constant(1 - alpha_) - (q_ - atom_) * (constant(width_) - x);
  }

  [[nodiscard]] Complex density_of_others(const Complex& s, const Rational& near, bool analytic) const {
    if (given_.law.count.n() == 2) return g(s, analytic);
    if (near < width_) return pair_density(constant(0), s, analytic);
    const Complex excess = s - constant(width_);
    return pair_density(excess, constant(width_) - excess, analytic) +
           constant(2) * atom_ * g(excess, analytic);
  }

  /// The integral of g(least + z) g(least + length - z) for z from 0 to `length`.
  [[nodiscard]] Complex pair_density(const Complex& least, const Complex& length, bool analytic) const {
    const auto integrand = [&](const Complex& u, bool check) {
      return length * g(least + length * u, check) * g(least + length * (constant(1) - u), check);
    };
    if (!analytic && acb_rel_accuracy_bits(length.get()) > witness_bits / 2)
      return integral(integrand, 0, 1, 56);
    // Only a bound is wanted, and a mean lies in the hull of the values.
    return integrand(Complex(hull(Real::zero(witness_bits), Real(1, witness_bits))), analytic);
  }

  const Case& given_;
  Rational alpha_, width_;
  Complex q_, atom_, mass_;
};

void check_against_integral(const Case& given) {
  INFO(given.text());
  check_agreement(detail::DelayEquation(given.law).enclose(given.primitive, given.t, 100),
                  Witness(given).value(), 32);
}

TEST_CASE("two terms agree with the convolution integral") {
  for (const Rational& alpha : {fraction_of(9, 10), Rational(2), fraction_of(1, 2)}) {
    for (const Rational& t :
         {fraction_of(1, 3), Rational(9), Rational(10), fraction_of(63, 5), Rational(19)}) {
      for (const Primitive primitive : every_primitive) {
        check_against_integral({fixed_sum(Model::truncated, 2, alpha, 10), primitive, t});
        check_against_integral({fixed_sum(Model::censored, 2, alpha, 10), primitive, t});
      }
      check_against_integral({fixed_sum(Model::unbounded, 2, alpha, 0), Primitive::pdf, t});
      check_against_integral({fixed_sum(Model::unbounded, 2, alpha, 0), Primitive::cdf, t});
    }
  }
}

TEST_CASE("terms whose density rises agree with the convolution integral") {
  // The witness's g is negative for these, and so is its mass.
  for (const Rational& alpha : {fraction_of(-1, 2), fraction_of(-5, 2), Rational(-20)}) {
    for (const Rational& t : {fraction_of(1, 3), Rational(9), fraction_of(63, 5), Rational(19)}) {
      for (const Primitive primitive : every_primitive) {
        const Case given{fixed_sum(Model::truncated, 2, alpha, 10), primitive, t};
        if (alpha > -10 || t > 10) check_against_integral(given);
      }
    }
  }
}

TEST_CASE("three terms agree with the convolution integral") {
  const Rational alpha = fraction_of(9, 10);
  for (const Rational& t : {fraction_of(2, 3), fraction_of(7, 5), fraction_of(13, 5)}) {
    for (const Primitive primitive : every_primitive) {
      check_against_integral({fixed_sum(Model::truncated, 3, alpha, 1), primitive, t});
      check_against_integral({fixed_sum(Model::censored, 3, alpha, 1), primitive, t});
    }
  }
  check_against_integral({fixed_sum(Model::unbounded, 3, alpha, 0), Primitive::cdf, 2});
}

}  // namespace
}  // namespace paretosum::testing
