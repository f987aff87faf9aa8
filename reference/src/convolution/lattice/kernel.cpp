#include "convolution/lattice/kernel.hpp"

#include <vector>

#include "convolution/lattice/quadrature.hpp"

namespace paretosum::detail::lattice {

Real Kernel::read(const Weights& weights, const Rational& x, slong precision) const {
  const Integer nearest = Cells{0, step}.index_of(x);
  const Integer to_first = nearest - weights.first();
  if (!to_first.fits_slong_p() || abs(to_first) > (1L << 40U)) return Real::unknown(precision);

  // In steps, the distance from a node is whole + fraction. The sine repeats, and the Gaussian has a
  // recurrence.
  slong whole = to_first.get_si();
  const Real fraction(Rational(x / step - nearest), precision), angle = Real::pi(precision) / half_period;
  std::vector<Real> sines;
  for (slong i = 0; i < 2 * half_period; ++i) sines.push_back(sin(angle * (fraction + i)));
  const Real bend(Rational(step * step / (2 * width * width)), precision), start = fraction + whole;
  Real gaussian = exp(-bend * start * start), ratio = exp(bend * (2 * start - 1));
  const Real ratio_of_ratios = exp(-2 * bend);

  Real total = Real::zero(precision), factor = Real::zero(precision);
  for (slong index = 0; index < weights.length(); ++index, --whole) {
    if (whole == 0) {
      arb_sinc(factor.get(), (angle * fraction).get(), precision);
      factor *= angle;
    } else {
      const slong phase = (whole % (2 * half_period) + 2 * half_period) % (2 * half_period);
      arb_add_si(factor.get(), fraction.get(), whole, precision);
      arb_div(factor.get(), sines[phase].get(), factor.get(), precision);
    }
    factor *= gaussian;
    arb_addmul(total.get(), factor.get(), weights.at(index).get(), precision);
    gaussian *= ratio;
    ratio *= ratio_of_ratios;
  }
  return total / (Real::pi(precision) * Real(step, precision));
}

Real Kernel::error(const Weights& weights) const {
  // (K1) and (K2)
  const Real beyond = (weights.variation() + weights.mass()) / Real(width, 64_bits);
  return (band() * weights.error() + leak() * (beyond + passed() * weights.mass())) / Real::pi(64);
}

}  // namespace paretosum::detail::lattice
