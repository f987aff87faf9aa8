#include "inversion/lomax/fraction.hpp"

#include "inversion/sizes.hpp"

namespace paretosum::detail::inversion {
namespace {

/// At most the distance from s to the negative axis.
Real distance_to_cut(const Complex& s) {
  return s.real().is_positive() ? s.size_below() : Complex(s.imag()).size_below();
}

}  // namespace

std::optional<slong> fraction_levels(const Real& alpha, const Complex& s, slong bits, slong most) {
  // The recurrence in units of |s| + alpha + 1, so that doubles hold it at any size.
  const Real unit = s.size_above() + alpha + 1;
  const double step = (1 / unit).estimate();
  const double shape = (alpha / unit).estimate();
  const std::complex<double> start = ((s.at(bound_bits) + alpha + Real(1, 2_bits)) / unit).estimate();
  const double log2_unit = unit.log2_estimate();
  double log2_error = log2_unit - distance_to_cut(s).log2_estimate() + static_cast<double>(bits) + 2;
  std::complex<double> ratio = start;
  for (slong level = 1; level <= most; ++level) {
    const auto k = static_cast<double>(level);
    const double inverse_norm = 1 / std::norm(ratio);
    const double coupling = k * (k * step + shape) * step;
    log2_error += coupling > 1e-200 ? std::log2(coupling * inverse_norm)
                                    : (alpha + level).log2_estimate() + std::log2(k) - 2 * log2_unit;
    if (log2_error < 0) return level;
    ratio = start + 2 * k * step - coupling * inverse_norm * std::conj(ratio);
  }
  return std::nullopt;
}

double fraction_level_seconds(slong bits) { return 24 * product_seconds(bits); }

// docs/proofs/inversion.md, "The continued fraction".
Complex lomax_fraction(const Rational& alpha, const Complex& s, slong levels, const Stop& stop) {
  const slong precision = s.precision();
  const Real shape(alpha, precision);
  Complex diagonal = s + shape + Real(1, 2_bits);
  Complex ratio = diagonal;
  Complex weight(Real(1, precision));
  Complex sum = Complex::zero(precision);
  Real coupling = Real::zero(precision);
  for (slong k = 1; k <= levels; ++k) {
    if (k % 64 == 0) stop.check();
    acb_inv(ratio.get(), ratio.get(), precision);
    acb_mul(weight.get(), weight.get(), ratio.get(), precision);
    acb_add(sum.get(), sum.get(), weight.get(), precision);
    arb_add_si(coupling.get(), shape.get(), k, precision);
    arb_mul_si(coupling.get(), coupling.get(), k, precision);
    acb_mul_arb(ratio.get(), ratio.get(), coupling.get(), precision);
    acb_mul(weight.get(), weight.get(), ratio.get(), precision);
    acb_add_ui(diagonal.get(), diagonal.get(), 2, precision);
    acb_sub(ratio.get(), diagonal.get(), ratio.get(), precision);
  }
  // |rest| <= |h_N / P_N^2| / (distance from s to the cut)
  sum.add_error(weight.size_above() / distance_to_cut(s));
  return sum;
}

}  // namespace paretosum::detail::inversion
