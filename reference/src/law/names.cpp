#include "paretosum/names.hpp"

#include <array>
#include <string>

#include "law/messages.hpp"
#include "paretosum/errors.hpp"

namespace paretosum {
namespace {

template <std::size_t Size>
using Names = std::array<std::string_view, Size>;

// Each in the order of its enumeration.
constexpr Names<3> model_names{"truncated", "censored", "unbounded"};
constexpr Names<12> quantity_names{"pdf",      "logpdf", "cdf",      "logcdf", "sf",      "logsf",
                                   "quantile", "isf",    "stoploss", "tvar",   "cf-real", "cf-imag"};
constexpr Names<4> method_names{"inversion", "convolution", "both", "auto"};
constexpr Names<2> inputs_names{"exact", "binary64"};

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

std::string_view name(Model model) { return model_names.at(static_cast<std::size_t>(model)); }
std::string_view name(Quantity quantity) { return quantity_names.at(static_cast<std::size_t>(quantity)); }
std::string_view name(Method method) { return method_names.at(static_cast<std::size_t>(method)); }
std::string_view name(Inputs inputs) { return inputs_names.at(static_cast<std::size_t>(inputs)); }

Model parse_model(std::string_view text) { return find_name<Model>("model", model_names, text); }
Quantity parse_quantity(std::string_view text) {
  return find_name<Quantity>("quantity", quantity_names, text);
}
Method parse_method(std::string_view text) { return find_name<Method>("method", method_names, text); }
Inputs parse_inputs(std::string_view text) { return find_name<Inputs>("inputs", inputs_names, text); }

}  // namespace paretosum
