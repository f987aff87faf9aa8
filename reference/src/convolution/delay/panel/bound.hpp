#pragma once

#include <algorithm>
#include <cmath>

#include "ball/real.hpp"

namespace paretosum::detail::delay {

/// Exponents are held within this, so that sums of a few fit a machine word.
constexpr slong largest_exponent = slong{1} << 58;

/// An upper bound on a size. Its operators round upwards.
class Bound {
 public:
  Bound() { mag_init(value_); }
  explicit Bound(const Real& x) : Bound() { arb_get_mag(value_, x.get()); }
  explicit Bound(const Integer& x) : Bound() {
    long exponent = 0;
    const double truncated = std::abs(mpz_get_d_2exp(&exponent, x.get_mpz_t()));
    if (truncated != 0) mag_set_d(value_, truncated + 0x1p-53);
    mag_mul_2exp_si(value_, value_, exponent);
  }
  /// count * 2^exponent.
  Bound(ulong count, slong exponent) : Bound() { mag_set_ui_2exp_si(value_, count, exponent); }
  Bound(const Bound& other) : Bound() { mag_set(value_, other.value_); }
  Bound(Bound&& other) noexcept : Bound() { mag_swap(value_, other.value_); }
  Bound& operator=(Bound other) noexcept {
    mag_swap(value_, other.value_);
    return *this;
  }
  ~Bound() { mag_clear(value_); }

  mag_ptr get() { return value_; }
  [[nodiscard]] mag_srcptr get() const { return value_; }

  /// About log2 of the bound, for choosing scales.
  [[nodiscard]] slong exponent() const {
    if (mag_is_zero(value_) != 0 || fmpz_cmp_si(MAG_EXPREF(value_), -largest_exponent) < 0) {
      return -largest_exponent;
    }
    if (mag_is_inf(value_) != 0 || fmpz_cmp_si(MAG_EXPREF(value_), largest_exponent) > 0) {
      return largest_exponent;
    }
    return MAG_EXP(value_);
  }

  Bound& operator+=(const Bound& other) {
    mag_add(value_, value_, other.value_);
    return *this;
  }
  Bound& operator*=(const Bound& other) {
    mag_mul(value_, value_, other.value_);
    return *this;
  }
  friend Bound operator+(Bound a, const Bound& b) { return std::move(a += b); }
  friend Bound operator*(Bound a, const Bound& b) { return std::move(a *= b); }
  friend bool operator<(const Bound& a, const Bound& b) { return mag_cmp(a.value_, b.value_) < 0; }

 private:
  mag_t value_;
};

/// A lower and an upper bound on the size of a number.
struct Range {
  Bound low, high;

  Range() = default;
  /// |numerator / denominator|.
  Range(const Integer& numerator, const Integer& denominator) {
    mag_div_lower(low.get(), lower_bound(numerator).get(), Bound(denominator).get());
    mag_div(high.get(), Bound(numerator).get(), lower_bound(denominator).get());
  }

 private:
  static Bound lower_bound(const Integer& x) {
    long exponent = 0;
    Bound result;
    mag_set_d_lower(result.get(), std::abs(mpz_get_d_2exp(&exponent, x.get_mpz_t())));
    mag_mul_2exp_si(result.get(), result.get(), exponent);
    return result;
  }
};

}  // namespace paretosum::detail::delay
