#pragma once

#include <concepts>
#include <cstdint>
#include <string>

#include "ball/flint.hpp"
#include "ball/precision.hpp"
#include "paretosum/number.hpp"

namespace paretosum::detail {

/// A real ball that carries its working precision. A result has the larger precision of its operands.
class Real {
 public:
  Real() { arb_init(ball_); }
  /// Integers and doubles are taken exactly.
  template <std::signed_integral I>
  Real(I value, Precision precision) : Real(precision.bits()) {
    arb_set_si(ball_, value);
  }
  template <std::unsigned_integral U>
  Real(U value, Precision precision) : Real(precision.bits()) {
    arb_set_ui(ball_, value);
  }
  Real(double value, Precision precision) : Real(precision.bits()) { arb_set_d(ball_, value); }
  Real(const Rational& value, Precision precision);
  Real(arb_srcptr value, Precision precision) : Real(precision.bits()) { arb_set(ball_, value); }

  Real(const Real& other) : Real(other.ball_, other.precision_) {}
  Real(Real&& other) noexcept : Real(other.precision_) { arb_swap(ball_, other.ball_); }
  Real& operator=(Real other) noexcept {
    arb_swap(ball_, other.ball_);
    precision_ = other.precision_;
    return *this;
  }
  ~Real() { arb_clear(ball_); }

  static Real zero(slong precision) { return Real(precision); }
  static Real pi(slong precision);
  /// The whole real line: a true enclosure of anything.
  static Real unknown(slong precision);

  arb_ptr get() { return ball_; }
  [[nodiscard]] arb_srcptr get() const { return ball_; }
  [[nodiscard]] slong precision() const { return precision_; }
  /// The same value, rounded to and carrying another precision.
  [[nodiscard]] Real at(slong precision) const;

  [[nodiscard]] bool is_finite() const { return arb_is_finite(ball_) != 0; }
  /// True only where every point of the ball is.
  [[nodiscard]] bool is_positive() const { return arb_is_positive(ball_) != 0; }
  [[nodiscard]] bool is_negative() const { return arb_is_negative(ball_) != 0; }
  [[nodiscard]] bool overlaps(const Real& other) const { return arb_overlaps(ball_, other.ball_) != 0; }
  [[nodiscard]] bool contains(const Real& other) const { return arb_contains(ball_, other.ball_) != 0; }
  /// About log2(|midpoint| / radius): huge for an exact ball, and at most 0 for one around 0.
  [[nodiscard]] slong accurate_bits() const { return arb_rel_accuracy_bits(ball_); }

  /// Exact balls.
  [[nodiscard]] Real midpoint() const;
  [[nodiscard]] Real radius() const;
  [[nodiscard]] Real lower() const;
  [[nodiscard]] Real upper() const;

  /// Estimates from the midpoint, for choosing parameters. They bound nothing.
  [[nodiscard]] double estimate() const { return arf_get_d(arb_midref(ball_), ARF_RND_NEAR); }
  [[nodiscard]] double log2_estimate() const;

  /// Widens the ball by the largest absolute value in `error`.
  void add_error(const Real& error) { arb_add_error(ball_, error.ball_); }

  Real& operator+=(const Real& other);
  Real& operator-=(const Real& other);
  Real& operator*=(const Real& other);
  Real& operator/=(const Real& other);

 private:
  explicit Real(slong precision) : precision_(precision) { arb_init(ball_); }

  arb_t ball_;
  slong precision_ = 2;
};

inline Real operator+(Real a, const Real& b) { return std::move(a += b); }
inline Real operator-(Real a, const Real& b) { return std::move(a -= b); }
inline Real operator*(Real a, const Real& b) { return std::move(a *= b); }
inline Real operator/(Real a, const Real& b) { return std::move(a /= b); }
Real operator-(Real a);

// Only integers mix with balls: a double in a formula must be made a Real on purpose.
template <std::integral I>
Real operator+(Real a, I b) {
  return std::move(a += Real(b, 2_bits));
}
template <std::integral I>
Real operator-(Real a, I b) {
  return std::move(a -= Real(b, 2_bits));
}
template <std::integral I>
Real operator*(Real a, I b) {
  return std::move(a *= Real(b, 2_bits));
}
template <std::integral I>
Real operator/(Real a, I b) {
  return std::move(a /= Real(b, 2_bits));
}
template <std::integral I>
Real operator+(I a, const Real& b) {
  return Real(a, 2_bits) + b;
}
template <std::integral I>
Real operator-(I a, const Real& b) {
  return Real(a, 2_bits) - b;
}
template <std::integral I>
Real operator*(I a, const Real& b) {
  return Real(a, 2_bits) * b;
}
template <std::integral I>
Real operator/(I a, const Real& b) {
  return Real(a, 2_bits) / b;
}

/// True only where it holds for every pair of points.
inline bool certainly_less(const Real& a, const Real& b) { return arb_lt(a.get(), b.get()) != 0; }

Real abs(Real x);
Real sqrt(Real x);
Real exp(Real x);
Real expm1(Real x);
Real log(Real x);
Real log1p(Real x);
Real sin(Real x);
Real cos(Real x);
Real atan(Real x);
Real sinh(Real x);
Real cosh(Real x);
Real pow(Real x, const Real& exponent);
Real pow(Real x, std::uint64_t exponent);
/// x * 2^exponent, exactly.
Real ldexp(Real x, slong exponent);
Real min(Real a, const Real& b);
Real max(Real a, const Real& b);
/// A ball that contains both.
Real hull(Real a, const Real& b);
Real binomial(std::uint64_t n, std::uint64_t k, slong precision);

/// `[midpoint +/- radius]`, for messages. Not correctly rounded.
std::string to_string(const Real& x, slong digits = 40);

}  // namespace paretosum::detail
