#include "distribution/exact_text.hpp"
#include "law/messages.hpp"
#include "law/mpfr_scope.hpp"
#include "paretosum/describe.hpp"
#include "paretosum/detail/sum.hpp"
#include "paretosum/evaluator.hpp"

namespace paretosum::detail {
namespace {

Count count_from_text(const TermCount& count) {
  if (count.kind == CountKind::poisson) return Count::poisson(parse_argument("count_mean", count.size));
  if (count.kind == CountKind::fixed) {
    // In decimal, which is how a message should show it.
    const std::string n = count.size == "nan" ? count.size : to_string(parse_argument("n", count.size));
    return parse_law({"unbounded", n, "1", "", "", ""}).count();
  }
  const auto make = count.kind == CountKind::binomial ? Count::binomial : Count::negative_binomial;
  return make(parse_argument("count_size", count.size), parse_argument("count_prob", count.prob));
}

Request decimal_request(const RealFormat& format) { return {.digits = static_cast<int>(format.digits)}; }

std::string rounded_text(const Number& number, const RealFormat& format) {
  if (format.decimal) return rounded(number, decimal_request(format)).decimal;
  Float result(2);
  round_number(result.get(), as_binary(format), number);
  return write_mpfr(result.get());
}

/// `nan` where the statistic is undefined.
std::string statistic_text(const Law& law, Statistic which, const RealFormat& format) {
  if (format.decimal) {
    const std::optional<Value> value = statistic(law, which, decimal_request(format));
    return value ? value->decimal : "nan";
  }
  Float result(2);
  round_statistic(result.get(), as_binary(format), law, which);
  return write_mpfr(result.get());
}

}  // namespace

TextSum::TextSum(Model model, const TermCount& n, const std::string& alpha, const std::string& beta,
                 const std::string& mu, const std::string& tau)
    : evaluator_(std::make_shared<const Evaluator>(
          Law{model, count_from_text(n), parse_argument("alpha", alpha), parse_argument("beta", beta),
              parse_argument("mu", mu), parse_argument("tau", tau)})) {}

void TextSum::set_deductible(const std::string& deductible) {
  evaluator_ = std::make_shared<const Evaluator>(
      evaluator_->law().with_deductible(parse_argument("deductible", deductible)));
}

std::uint64_t TextSum::n() const { return evaluator_->law().n(); }

std::string TextSum::value(Quantity quantity, const std::string& x, const RealFormat& format) const {
  const Number point = parse_argument("the argument of " + std::string(name(quantity)), x);
  if (format.decimal) return evaluator_->evaluate(quantity, point, decimal_request(format)).decimal;
  const MpfrScope scope;
  Float result(2);
  evaluator_->round(result.get(), as_binary(format), quantity, point);
  return write_mpfr(result.get());
}

std::string TextSum::summary(Summary which, const RealFormat& format) const {
  const MpfrScope scope;
  const Law& law = evaluator_->law();
  const auto defined = [&](Statistic moment, const std::string& what) {
    std::string text = statistic_text(law, moment, format);
    if (text != "nan") return text;
    if (law.count().most() == 0U) throw InputError("the " + what + " of a sum of no terms is undefined");
    throw InputError("the " + what + " of the unbounded sum is undefined for alpha = " +
                     brief_text(law.alpha()) + ", since a lower moment is infinite");
  };
  switch (which) {
    case Summary::lower_end:
      return rounded_text(law.lower_end(), format);
    case Summary::upper_end:
      return rounded_text(law.upper_end(), format);
    case Summary::mean:
      return statistic_text(law, Statistic::mean, format);
    case Summary::variance:
      return defined(Statistic::variance, "variance");
    case Summary::standard_deviation:
      return defined(Statistic::standard_deviation, "standard deviation");
    case Summary::skewness:
      return defined(Statistic::skewness, "skewness");
    case Summary::kurtosis:
      return defined(Statistic::kurtosis, "kurtosis");
    case Summary::excess_kurtosis:
      return defined(Statistic::excess_kurtosis, "excess kurtosis");
    case Summary::atom:
      break;
  }
  return statistic_text(law, Statistic::atom, format);
}

}  // namespace paretosum::detail
