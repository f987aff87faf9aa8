#pragma once

#include <complex>

#include "ball/real.hpp"

namespace paretosum::detail {

/// A complex ball (a rectangle) that carries its working precision, as Real does.
class Complex {
 public:
  Complex() { acb_init(ball_); }
  explicit Complex(const Real& real) : Complex(real, Real()) {}
  Complex(const Real& real, const Real& imag);
  Complex(acb_srcptr value, slong precision) : precision_(precision) {
    acb_init(ball_);
    acb_set(ball_, value);
  }

  Complex(const Complex& other) : Complex(other.ball_, other.precision_) {}
  Complex(Complex&& other) noexcept : precision_(other.precision_) {
    acb_init(ball_);
    acb_swap(ball_, other.ball_);
  }
  Complex& operator=(Complex other) noexcept {
    acb_swap(ball_, other.ball_);
    precision_ = other.precision_;
    return *this;
  }
  ~Complex() { acb_clear(ball_); }

  static Complex zero(slong precision) { return Complex(Real::zero(precision)); }
  /// The whole plane: a true enclosure of anything.
  static Complex unknown(slong precision) { return {Real::unknown(precision), Real::unknown(precision)}; }

  acb_ptr get() { return ball_; }
  [[nodiscard]] acb_srcptr get() const { return ball_; }
  [[nodiscard]] slong precision() const { return precision_; }
  /// The same value, rounded to and carrying another precision.
  [[nodiscard]] Complex at(slong precision) const;

  [[nodiscard]] Real real() const { return {acb_realref(ball_), precision_}; }
  [[nodiscard]] Real imag() const { return {acb_imagref(ball_), precision_}; }
  [[nodiscard]] Complex midpoint() const;
  [[nodiscard]] bool is_finite() const { return acb_is_finite(ball_) != 0; }
  [[nodiscard]] bool is_real() const { return acb_is_real(ball_) != 0; }
  [[nodiscard]] bool overlaps(const Complex& other) const { return acb_overlaps(ball_, other.ball_) != 0; }
  [[nodiscard]] slong accurate_bits() const { return acb_rel_accuracy_bits(ball_); }

  /// Quick, exact bounds on the modulus, good to about 25 bits.
  [[nodiscard]] Real size_above() const;
  [[nodiscard]] Real size_below() const;
  /// An exact bound on the distance from the midpoint.
  [[nodiscard]] Real radius() const;

  /// Estimates from the midpoint, for choosing parameters. They bound nothing.
  [[nodiscard]] std::complex<double> estimate() const { return {real().estimate(), imag().estimate()}; }
  [[nodiscard]] double log2_estimate() const { return midpoint().size_above().log2_estimate(); }
  [[nodiscard]] double angle_estimate() const;

  /// Widens both parts by the largest absolute value in `error`.
  void add_error(const Real& error) { acb_add_error_arb(ball_, error.get()); }

  Complex& operator+=(const Complex& other) { return apply(acb_add, other); }
  Complex& operator-=(const Complex& other) { return apply(acb_sub, other); }
  Complex& operator*=(const Complex& other) { return apply(acb_mul, other); }
  Complex& operator/=(const Complex& other) { return apply(acb_div, other); }
  Complex& operator+=(const Real& other) { return apply(acb_add_arb, other); }
  Complex& operator-=(const Real& other) { return apply(acb_sub_arb, other); }
  Complex& operator*=(const Real& other) { return apply(acb_mul_arb, other); }
  Complex& operator/=(const Real& other) { return apply(acb_div_arb, other); }

 private:
  template <typename Operation, typename Operand>
  Complex& apply(Operation operation, const Operand& other) {
    if (other.precision() > precision_) precision_ = other.precision();
    operation(ball_, ball_, other.get(), precision_);
    return *this;
  }

  acb_t ball_;
  slong precision_ = 2;
};

inline Complex operator+(Complex a, const Complex& b) { return std::move(a += b); }
inline Complex operator-(Complex a, const Complex& b) { return std::move(a -= b); }
inline Complex operator*(Complex a, const Complex& b) { return std::move(a *= b); }
inline Complex operator/(Complex a, const Complex& b) { return std::move(a /= b); }
inline Complex operator+(Complex a, const Real& b) { return std::move(a += b); }
inline Complex operator-(Complex a, const Real& b) { return std::move(a -= b); }
inline Complex operator*(Complex a, const Real& b) { return std::move(a *= b); }
inline Complex operator/(Complex a, const Real& b) { return std::move(a /= b); }
Complex operator-(Complex a);

Real abs(const Complex& z);
Complex exp(Complex z);
/// The principal branch; on the negative axis, the limit from above.
Complex log(Complex z);
Complex inverse(Complex z);
/// By repeated squaring, which keeps a tiny imaginary part accurate.
Complex pow(Complex z, std::uint64_t exponent);
Complex ldexp(Complex z, slong exponent);

}  // namespace paretosum::detail
