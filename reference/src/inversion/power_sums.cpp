#include "inversion/power_sums.hpp"

#include "inversion/sizes.hpp"

namespace paretosum::detail::inversion {

ComplexVector powers_of(const Complex& z, slong count) {
  ComplexVector powers(count);
  acb_one(powers[0]);
  if (count > 1) acb_set(powers[1], z.get());
  for (slong k = 2; k < count; ++k) acb_mul(powers[k], powers[k / 2], powers[k - k / 2], z.precision());
  return powers;
}

Complex real_polynomial_at(const RealVector& coefficients, slong count, const Complex& z,
                           const BlockFactors& blocks) {
  const slong precision = z.precision();
  const slong usual = 1 + whole_bits(1.2 * std::sqrt(static_cast<double>(count)));
  const slong block = std::min(count, blocks.length > 0 ? blocks.length : usual);
  const ComplexVector powers = powers_of(z, block + 1);
  Complex sum = Complex::zero(precision);
  Complex part = sum;
  for (slong index = (count - 1) / block; index >= 0; --index) {
    const slong start = index * block;
    const slong length = std::min(block, count - start);
    arb_dot(acb_realref(part.get()), nullptr, 0, coefficients[start], 1, acb_realref(powers[0]), 2, length,
            precision);
    arb_dot(acb_imagref(part.get()), nullptr, 0, coefficients[start], 1, acb_imagref(powers[0]), 2, length,
            precision);
    if (blocks.length > 0) acb_mul_arb(part.get(), part.get(), blocks.factors[index], precision);
    acb_mul(sum.get(), sum.get(), powers[block], precision);
    acb_add(sum.get(), sum.get(), part.get(), precision);
  }
  return sum;
}

slong polynomial_guard_bits(slong count) {
  const auto terms = static_cast<double>(count);
  return whole_bits(std::sqrt(terms) / 2 + 1.5 * std::log2(terms));
}

}  // namespace paretosum::detail::inversion
