#include "law/radical_sum.hpp"

#include "law/rationals.hpp"

namespace paretosum::detail {

RadicalSum RadicalSum::power(const Rational& base, const Rational& alpha) {
  RadicalSum result;
  result.alpha_ = alpha;
  result.add({1, base});
  return result;
}

std::optional<Rational> RadicalSum::in_units_of(const Term& term, const Rational& base) const {
  std::optional<Rational> factor = rational_power(base / term.base, alpha_);
  if (factor) *factor *= term.coefficient;
  return factor;
}

void RadicalSum::add(Term term) {
  if (term.coefficient == 0) return;
  if (const auto value = in_units_of(term, 1)) term = {*value, 1};
  for (auto held = terms_.begin(); held != terms_.end(); ++held) {
    if (const auto share = in_units_of(term, held->base)) {
      held->coefficient += *share;
      if (held->coefficient == 0) terms_.erase(held);
      return;
    }
  }
  terms_.push_back(std::move(term));
}

RadicalSum operator+(RadicalSum a, const RadicalSum& b) {
  a.alpha_ = a.alpha_ != 0 ? a.alpha_ : b.alpha_;
  for (const auto& term : b.terms_) a.add(term);
  return a;
}

RadicalSum operator*(const RadicalSum& a, const RadicalSum& b) {
  RadicalSum product;
  product.alpha_ = a.alpha_ != 0 ? a.alpha_ : b.alpha_;
  for (const auto& left : a.terms_) {
    for (const auto& right : b.terms_) {
      product.add({left.coefficient * right.coefficient, left.base * right.base});
    }
  }
  return product;
}

std::optional<Rational> rational_quotient(const RadicalSum& a, const RadicalSum& b) {
  if (b.terms_.empty()) return std::nullopt;
  if (a.terms_.empty()) return Rational(0);
  const RadicalSum& with_alpha = a.alpha_ != 0 ? a : b;
  for (const auto& term : a.terms_) {
    if (const auto share = with_alpha.in_units_of(term, b.terms_.front().base)) {
      const Rational quotient = *share / b.terms_.front().coefficient;
      if ((a - b * quotient).terms_.empty()) return quotient;
    }
  }
  return std::nullopt;
}

}  // namespace paretosum::detail
