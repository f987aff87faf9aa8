#include "paretosum/names.hpp"

#include <array>
#include <string>

#include "law/messages.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/quantities.hpp"

namespace paretosum {
namespace {

template <std::size_t Size>
using Names = std::array<std::string_view, Size>;

// Each in the order of its enumeration.
constexpr auto quantity_table = [] {
  using enum Quantity;
  using enum QuantityInfo::Argument;
  return std::to_array<QuantityInfo>({
      {pdf, "pdf", point, pdf, " density dens probabilitydensity ", "f(x)"},
      {logpdf, "logpdf", point, pdf, " lpdf logdensity "},
      {cdf, "cdf", point, cdf, " cumulative distributionfunction ", "F(x)"},
      {logcdf, "logcdf", point, cdf, " lcdf "},
      {sf, "sf", point, sf, " ccdf 1cdf survival survivor survivalfunction exceedance ", "S(x)"},
      {logsf, "logsf", point, sf, " logccdf lccdf logsurvival "},
      {quantile, "quantile", probability, quantile, " ppf icdf invcdf inversecdf valueatrisk ", "VaR"},
      {isf, "isf", probability, isf, " invsf inversesf inversesurvival "},
      {stoploss, "stoploss", point, stoploss, " stoplosspremium "},
      {tvar, "tvar", probability, tvar, " cvar expectedshortfall "},
      {cf_real, "cf-real", frequency, cf_real, " cfre "},
      {cf_imag, "cf-imag", frequency, cf_imag, " cfim "},
      {lev, "lev", point, lev, " limitedexpectedvalue limitedmean "},
      {mean, "mean", none, mean},
      {variance, "variance", none, variance},
      {skewness, "skewness", none, skewness, " skew "},
      {kurtosis, "kurtosis", none, kurtosis, " kurt "},
      {excess_kurtosis, "excess-kurtosis", none, excess_kurtosis, " kurtosisexcess "},
  });
}();
constexpr Names<3> model_names{"truncated", "censored", "unbounded"};
constexpr Names<3> random_count_names{"binomial", "poisson", "negative-binomial"};
constexpr Names<4> method_names{"inversion", "convolution", "both", "auto"};
constexpr Names<2> inputs_names{"exact", "binary64"};
constexpr auto quantity_names = [] {
  Names<quantity_table.size()> names;
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = quantity_table[i].name;
  return names;
}();

template <typename Enumeration, std::size_t Size>
Enumeration find_name(const char* what, const Names<Size>& names, std::string_view text) {
  for (std::size_t i = 0; i < Size; ++i) {
    if (names[i] == text) return static_cast<Enumeration>(i);
  }
  std::string message = text.empty() ? std::string(what) + " is missing"
                                     : std::string("unknown ") + what + ' ' + detail::quote_text(text);
  for (std::size_t i = 0; i < Size; ++i) {
    if (i == 0) message += ": it must be ";
    if (i > 0) message += i + 1 < Size ? ", " : " or ";
    message += names[i];
  }
  throw InputError(message);
}

}  // namespace

std::span<const QuantityInfo> quantities() { return quantity_table; }
const QuantityInfo& info(Quantity quantity) { return quantity_table.at(static_cast<std::size_t>(quantity)); }

std::string_view name(CountKind kind) {
  return kind == CountKind::fixed ? "fixed" : random_count_names.at(static_cast<std::size_t>(kind) - 1);
}
std::string_view name(Model model) { return model_names.at(static_cast<std::size_t>(model)); }
std::string_view name(Quantity quantity) { return quantity_names.at(static_cast<std::size_t>(quantity)); }
std::string_view name(Method method) { return method_names.at(static_cast<std::size_t>(method)); }
std::string_view name(Inputs inputs) { return inputs_names.at(static_cast<std::size_t>(inputs)); }

Model parse_model(std::string_view text) { return find_name<Model>("model", model_names, text); }
CountKind parse_count_kind(std::string_view text) {
  return static_cast<CountKind>(1 + find_name<int>("count", random_count_names, text));
}
Quantity parse_quantity(std::string_view text) {
  return find_name<Quantity>("quantity", quantity_names, text);
}
Method parse_method(std::string_view text) { return find_name<Method>("method", method_names, text); }
Inputs parse_inputs(std::string_view text) { return find_name<Inputs>("inputs", inputs_names, text); }

}  // namespace paretosum
