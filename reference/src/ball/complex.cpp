#include "ball/complex.hpp"

#include <algorithm>
#include <cmath>

namespace paretosum::detail {
namespace {

constexpr slong size_bits = 32;

Real size_by(void (*bound)(mag_ptr, acb_srcptr), acb_srcptr z) {
  Real size = Real::zero(size_bits);
  mag_ptr scratch = arb_radref(size.get());
  bound(scratch, z);
  arf_set_mag(arb_midref(size.get()), scratch);
  mag_zero(scratch);
  return size;
}

}  // namespace

Complex::Complex(const Real& real, const Real& imag)
    : precision_(std::max(real.precision(), imag.precision())) {
  acb_init(ball_);
  acb_set_arb_arb(ball_, real.get(), imag.get());
}

Complex Complex::at(slong precision) const {
  Complex result;
  result.precision_ = precision;
  acb_set_round(result.ball_, ball_, precision);
  return result;
}

Complex Complex::midpoint() const {
  Complex result = *this;
  acb_get_mid(result.ball_, ball_);
  return result;
}

Real Complex::size_above() const { return size_by(acb_get_mag, ball_); }
Real Complex::size_below() const { return size_by(acb_get_mag_lower, ball_); }

Real Complex::radius() const {
  return size_by(
      [](mag_ptr sum, acb_srcptr z) { mag_add(sum, arb_radref(acb_realref(z)), arb_radref(acb_imagref(z))); },
      ball_);
}

double Complex::angle_estimate() const {
  const Complex middle = midpoint();
  return std::arg((middle.at(size_bits) / middle.size_above()).estimate());
}

Complex operator-(Complex a) {
  acb_neg(a.get(), a.get());
  return a;
}

Real abs(const Complex& z) {
  Real result = Real::zero(z.precision());
  acb_abs(result.get(), z.get(), z.precision());
  return result;
}

Complex exp(Complex z) {
  acb_exp(z.get(), z.get(), z.precision());
  return z;
}

Complex log(Complex z) {
  acb_log(z.get(), z.get(), z.precision());
  return z;
}

Complex inverse(Complex z) {
  acb_inv(z.get(), z.get(), z.precision());
  return z;
}

Complex pow(Complex z, std::uint64_t exponent) {
  acb_pow_ui(z.get(), z.get(), exponent, z.precision());
  return z;
}

Complex ldexp(Complex z, slong exponent) {
  acb_mul_2exp_si(z.get(), z.get(), exponent);
  return z;
}

}  // namespace paretosum::detail
