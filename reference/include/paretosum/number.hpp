#pragma once

#include <gmpxx.h>

#include <compare>
#include <string>
#include <string_view>
#include <utility>

namespace paretosum {

using Integer = mpz_class;
using Rational = mpq_class;

/// An exact input: a rational, or an infinity. Never NaN.
class Number {
 public:
  Number() = default;
  Number(Rational value) : value_(std::move(value)) { value_.canonicalize(); }  // NOLINT(*-explicit-*)
  static Number infinity(int sign = 1);
  /// Exact. Throws InputError for NaN.
  static Number from_double(double value);

  [[nodiscard]] bool is_finite() const { return !infinite_; }
  [[nodiscard]] int sign() const { return sgn(value_); }
  /// Throws InputError for an infinity.
  [[nodiscard]] const Rational& rational() const;

  friend bool operator==(const Number&, const Number&) = default;
  friend std::strong_ordering operator<=>(const Number& a, const Number& b);

 private:
  Rational value_;  // the sign alone, for an infinity
  bool infinite_ = false;
};

/// Reads `0.9`, `-1/3`, `1e-300`, `0x1.8p+1` or `inf`, exactly and in any locale.
/// Throws InputError for anything else, and PastLimit for a length or an exponent past the limits.
Number parse_number(std::string_view text);

/// The nearest double, ties to even; an infinity past the largest.
double nearest_double(const Number& number);

/// A short text that parse_number reads back exactly: a decimal where one exists, else a fraction.
std::string to_string(const Number& number);

/// The shortest decimal that reads back as `value`, or `inf` or `-inf`.
std::string shortest_decimal(double value);

}  // namespace paretosum
