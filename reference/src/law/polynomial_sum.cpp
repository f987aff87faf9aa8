#include "law/polynomial_sum.hpp"

#include <vector>

#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

/// The function on z >= 0 whose derivatives at 0 these are. Convolution multiplies them as polynomials, and
/// integrates once.
using Derivatives = std::vector<Rational>;

/// Of scale * (from + z)^degree.
Derivatives power_derivatives(const Rational& from, unsigned long degree, Rational scale) {
  for (unsigned long i = 0; i < degree; ++i) scale *= from;
  Derivatives derivatives;
  for (unsigned long i = 0; i <= degree; ++i) {
    derivatives.push_back(scale);
    scale *= (degree - i) / from;
  }
  return derivatives;
}

Derivatives multiplied(const Derivatives& a, const Derivatives& b) {
  Derivatives product(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) product[i + j] += a[i] * b[j];
  }
  return product;
}

/// At z, after integrating so many times.
Rational integral_at(const Derivatives& derivatives, const Rational& z, unsigned long times) {
  Rational sum = 0;
  for (unsigned long power = times + derivatives.size(); power-- > 0;) {
    sum = sum * z / (power + 1) + (power >= times ? derivatives[power - times] : Rational(0));
  }
  return sum;
}

}  // namespace

std::optional<Rational> polynomial_primitive(const Term& term, std::uint64_t n, Primitive primitive,
                                             const Rational& t) {
  constexpr long most_degree = 128;
  constexpr long affordable_bits = 1L << 16U;
  const Rational size = -term.alpha * whole(n);
  if (term.alpha >= 0 || term.alpha.get_den() != 1 || size > most_degree ||
      size * whole(height_bits(t) + height_bits(term.cell_width)) > affordable_bits) {
    return std::nullopt;
  }
  const unsigned long degree = term.alpha.get_num().get_ui() - 1;
  const Rational top = 1 + term.cell_width;
  const Rational mass = integral_at(power_derivatives(1, degree, 1), term.cell_width, 1);
  // The density is one polynomial from 0 on, less another from L on.
  const Derivatives from_zero = power_derivatives(1, degree, 1 / mass);
  const Derivatives from_bound = power_derivatives(top, degree, -1 / mass);
  const auto terms = static_cast<unsigned long>(n);
  const unsigned long order = primitive == Primitive::pdf ? 0 : primitive == Primitive::stoploss ? 2 : 1;
  Rational sum = 0;
  Derivatives delayed{1};  // C(n, j) from_bound^j
  for (unsigned long j = 0; t >= j * term.cell_width; ++j) {
    Derivatives product = delayed;
    for (unsigned long i = j; i < terms; ++i) product = multiplied(product, from_zero);
    sum += integral_at(product, t - j * term.cell_width, terms - 1 + order);
    delayed = multiplied(multiplied(delayed, from_bound), {Rational(terms - j) / (j + 1)});
  }
  if (primitive == Primitive::sf) return Rational(1 - sum);
  if (primitive != Primitive::stoploss) return sum;
  return Rational(sum + terms * (term.cell_width - integral_at(from_zero, term.cell_width, 2)) - t);
}

}  // namespace paretosum::detail
