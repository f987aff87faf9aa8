#include "paretosum/count.hpp"

#include <string>

#include "law/messages.hpp"
#include "law/rationals.hpp"
#include "paretosum/limits.hpp"

namespace paretosum {
namespace {

void check_term_limit(const std::string& what, const Rational& value, Parameter at_fault) {
  if (value <= detail::whole(limits::terms)) return;
  throw PastLimit(what + " = " + detail::brief_text(value) + " is past the limit: it must be " +
                      (at_fault == Parameter::n ? "from 1 to " : "at most ") + std::to_string(limits::terms),
                  at_fault);
}

const Rational& checked_amount(Parameter parameter, const Number& value) {
  check_term_limit(std::string(name(parameter)), detail::checked(parameter, value, value.sign() >= 0),
                   parameter);
  return value.rational();
}

const Rational& checked_prob(const Number& prob) {
  return detail::checked(Parameter::count_prob, prob, prob.sign() >= 0 && prob <= Number(1));
}

}  // namespace

Count::Count(CountKind kind, Rational size, Rational rate)
    : kind_(kind), size_(std::move(size)), rate_(std::move(rate)) {}

Count Count::fixed(const Number& n) {
  detail::checked(Parameter::n, n, n.is_finite() && n.sign() > 0 && n.rational().get_den() == 1);
  return {CountKind::fixed, checked_amount(Parameter::n, n), 1};
}

Count Count::poisson(const Number& mean) {
  return {CountKind::poisson, 1, checked_amount(Parameter::count_mean, mean)};
}

Count Count::binomial(const Number& size, const Number& prob) {
  if (checked_amount(Parameter::count_size, size).get_den() != 1) {
    detail::refuse(Parameter::count_size, detail::brief_text(size), "a whole number for a binomial count");
  }
  return {CountKind::binomial, size.rational(), checked_prob(prob)};
}

Count Count::negative_binomial(const Number& size, const Number& prob) {
  checked_amount(Parameter::count_size, size);
  if (checked_prob(prob) == 0) {
    detail::refuse(Parameter::count_prob, "0", "above 0 and at most 1 for a negative binomial count");
  }
  Count count(CountKind::negative_binomial, size.rational(), 1 / prob.rational() - 1);
  check_term_limit("with count_prob = " + detail::brief_text(prob) + ", the count's mean", count.mean(),
                   Parameter::count_prob);
  return count;
}

Count Count::negative_binomial_of_mean(const Number& size, const Number& mean) {
  checked_amount(Parameter::count_size, size);
  if (checked_amount(Parameter::count_mean, mean) == 0)
    return {CountKind::negative_binomial, size.rational(), 0};
  if (size.sign() == 0) detail::refuse(Parameter::count_size, "0", "above 0 where count_mean is");
  return {CountKind::negative_binomial, size.rational(), mean.rational() / size.rational()};
}

Rational Count::prob() const { return kind_ == CountKind::negative_binomial ? 1 / (1 + rate_) : rate_; }

std::uint64_t Count::least() const { return rate_ == 1 ? most().value_or(0) : 0; }

std::optional<std::uint64_t> Count::most() const {
  if (size_ == 0 || rate_ == 0) return 0;
  if (kind_ == CountKind::poisson || kind_ == CountKind::negative_binomial) return std::nullopt;
  return size_.get_num().get_ui();
}

}  // namespace paretosum
