#include "gate/verdict/magnitude.hpp"

#include <fmt/core.h>

namespace paretosum::gate {

std::string to_string(Magnitude size, int digits) {
  if (size.is_zero()) return "0";
  if (!size.is_finite()) return std::isnan(size.log10) ? "nan" : "inf";
  auto exponent = static_cast<long long>(std::floor(size.log10));
  const double fraction = std::pow(10.0, size.log10 - static_cast<double>(exponent));
  std::string mantissa = fmt::format("{:.{}f}", fraction, digits - 1);
  if (mantissa.starts_with("10")) {
    mantissa = fmt::format("{:.{}f}", 1.0, digits - 1);
    ++exponent;
  }
  return fmt::format("{}e{:+03}", mantissa, exponent);
}

}  // namespace paretosum::gate
