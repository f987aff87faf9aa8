#pragma once

#include <optional>
#include <vector>

#include "paretosum/number.hpp"

namespace paretosum::detail {

/// An exact sum of terms c * b^-alpha, with rational c and b > 0, and one alpha for all.
/// Terms whose quotient is rational are merged: see "Exact values" in docs/proofs/evaluation.md.
class RadicalSum {
 public:
  RadicalSum() = default;
  explicit RadicalSum(const Rational& value) { add({value, 1}); }
  static RadicalSum power(const Rational& base, const Rational& alpha);

  friend RadicalSum operator+(RadicalSum a, const RadicalSum& b);
  friend RadicalSum operator-(RadicalSum a, const RadicalSum& b) { return std::move(a) + b * Rational(-1); }
  friend RadicalSum operator*(const RadicalSum& a, const RadicalSum& b);
  friend RadicalSum operator*(const RadicalSum& a, const Rational& b) { return a * RadicalSum(b); }

  /// a / b, where that is found to be rational.
  friend std::optional<Rational> rational_quotient(const RadicalSum& a, const RadicalSum& b);

 private:
  struct Term {
    Rational coefficient, base;
  };

  void add(Term term);
  /// `term` over base^-alpha, where that is rational.
  [[nodiscard]] std::optional<Rational> in_units_of(const Term& term, const Rational& base) const;

  std::vector<Term> terms_;
  Rational alpha_;  // 0 until a power enters
};

struct RadicalQuotient {
  RadicalSum numerator, denominator;

  [[nodiscard]] std::optional<Rational> rational() const { return rational_quotient(numerator, denominator); }
};

}  // namespace paretosum::detail
