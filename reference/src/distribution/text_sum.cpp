#include "distribution/exact_text.hpp"
#include "law/messages.hpp"
#include "law/mpfr_scope.hpp"
#include "paretosum/describe.hpp"
#include "paretosum/detail/sum.hpp"
#include "paretosum/evaluator.hpp"

namespace paretosum::detail {
namespace {

/// In decimal, which is how a message should show it.
std::string decimal_terms(const std::string& n) { return n == "nan" ? n : to_string(parse_argument("n", n)); }

Law law_from_text(Model model, const std::string& n, const std::string& alpha, const std::string& beta,
                  const std::string& mu, const std::string& tau) {
  const std::uint64_t terms = parse_law({"unbounded", decimal_terms(n), "1", "", "", ""}).n();
  return {model,
          terms,
          parse_argument("alpha", alpha),
          parse_argument("beta", beta),
          parse_argument("mu", mu),
          parse_argument("tau", tau)};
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

TextSum::TextSum(Model model, const std::string& n, const std::string& alpha, const std::string& beta,
                 const std::string& mu, const std::string& tau)
    : evaluator_(std::make_shared<const Evaluator>(law_from_text(model, n, alpha, beta, mu, tau))) {}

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
