#include "ball/real.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

namespace paretosum::detail {
namespace {

Real applied(void (*function)(arb_ptr, arb_srcptr, slong), Real x) {
  function(x.get(), x.get(), x.precision());
  return x;
}

Real applied(void (*function)(arb_ptr, arb_srcptr, arb_srcptr, slong), Real a, const Real& b) {
  if (b.precision() > a.precision()) a = Real(a.get(), b.precision());
  function(a.get(), a.get(), b.get(), a.precision());
  return a;
}

}  // namespace

Real::Real(const Rational& value, Precision precision) : Real(precision.bits()) {
  arf_set_mpz(arb_midref(ball_), value.get_num_mpz_t());
  Real denominator;
  arf_set_mpz(arb_midref(denominator.ball_), value.get_den_mpz_t());
  arb_div(ball_, ball_, denominator.ball_, precision_);
}

Real Real::pi(slong precision) {
  Real result(precision);
  arb_const_pi(result.ball_, precision);
  return result;
}

Real Real::unknown(slong precision) {
  Real result(precision);
  arb_zero_pm_inf(result.ball_);
  return result;
}

Real Real::at(slong precision) const {
  Real result(precision);
  arb_set_round(result.ball_, ball_, precision);
  return result;
}

Real Real::midpoint() const {
  Real result(precision_);
  arb_get_mid_arb(result.ball_, ball_);
  return result;
}

Real Real::radius() const {
  Real result(precision_);
  arb_get_rad_arb(result.ball_, ball_);
  return result;
}

Real Real::lower() const {
  Real result(precision_);
  arb_get_lbound_arf(arb_midref(result.ball_), ball_, precision_);
  return result;
}

Real Real::upper() const {
  Real result(precision_);
  arb_get_ubound_arf(arb_midref(result.ball_), ball_, precision_);
  return result;
}

double Real::log2_estimate() const {
  arf_srcptr middle = arb_midref(ball_);
  if (arf_is_zero(middle) != 0) return -std::numeric_limits<double>::infinity();
  if (arf_is_special(middle) != 0) return std::numeric_limits<double>::infinity();
  Real fraction = midpoint();
  fmpz_zero(ARF_EXPREF(arb_midref(fraction.ball_)));
  return fmpz_get_d(ARF_EXPREF(middle)) + std::log2(std::abs(fraction.estimate()));
}

Real& Real::operator+=(const Real& other) {
  precision_ = std::max(precision_, other.precision_);
  arb_add(ball_, ball_, other.ball_, precision_);
  return *this;
}

Real& Real::operator-=(const Real& other) {
  precision_ = std::max(precision_, other.precision_);
  arb_sub(ball_, ball_, other.ball_, precision_);
  return *this;
}

Real& Real::operator*=(const Real& other) {
  precision_ = std::max(precision_, other.precision_);
  arb_mul(ball_, ball_, other.ball_, precision_);
  return *this;
}

Real& Real::operator/=(const Real& other) {
  precision_ = std::max(precision_, other.precision_);
  arb_div(ball_, ball_, other.ball_, precision_);
  return *this;
}

Real operator-(Real a) {
  arb_neg(a.get(), a.get());
  return a;
}

Real abs(Real x) {
  arb_abs(x.get(), x.get());
  return x;
}

Real sqrt(Real x) { return applied(arb_sqrt, std::move(x)); }
Real exp(Real x) { return applied(arb_exp, std::move(x)); }
Real expm1(Real x) { return applied(arb_expm1, std::move(x)); }
Real log(Real x) { return applied(arb_log, std::move(x)); }
Real log1p(Real x) { return applied(arb_log1p, std::move(x)); }
Real sin(Real x) { return applied(arb_sin, std::move(x)); }
Real cos(Real x) { return applied(arb_cos, std::move(x)); }
Real atan(Real x) { return applied(arb_atan, std::move(x)); }
Real sinh(Real x) { return applied(arb_sinh, std::move(x)); }
Real cosh(Real x) { return applied(arb_cosh, std::move(x)); }
Real pow(Real x, const Real& exponent) { return applied(arb_pow, std::move(x), exponent); }
Real min(Real a, const Real& b) { return applied(arb_min, std::move(a), b); }
Real max(Real a, const Real& b) { return applied(arb_max, std::move(a), b); }
Real hull(Real a, const Real& b) { return applied(arb_union, std::move(a), b); }

Real pow(Real x, std::uint64_t exponent) {
  arb_pow_ui(x.get(), x.get(), exponent, x.precision());
  return x;
}

Real ldexp(Real x, slong exponent) {
  arb_mul_2exp_si(x.get(), x.get(), exponent);
  return x;
}

Real binomial(std::uint64_t n, std::uint64_t k, slong precision) {
  Real result = Real::zero(precision);
  if (k <= n) arb_bin_uiui(result.get(), n, std::min(k, n - k), precision);
  return result;
}

std::string to_string(const Real& x, slong digits) {
  const std::unique_ptr<char, void (*)(void*)> text(arb_get_str(x.get(), digits, 0), flint_free);
  return text.get();
}

}  // namespace paretosum::detail
