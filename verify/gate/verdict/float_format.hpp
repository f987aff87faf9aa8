#pragma once

#include <string_view>

namespace paretosum::gate {

/// The format in which the code under test computes.
struct FloatFormat {
  std::string_view name;
  long precision;
  /// Of the least normal number, and of the largest power of two.
  long min_exponent, max_exponent;
  /// The decimal digits that tell any two numbers apart.
  int round_trip_digits;

  [[nodiscard]] constexpr long subnormal_exponent() const { return min_exponent - precision + 1; }
  [[nodiscard]] constexpr bool is_single() const { return precision == 24; }
};

inline constexpr FloatFormat double_format{"binary64", 53, -1022, 1023, 17};
inline constexpr FloatFormat single_format{"binary32", 24, -126, 127, 9};

}  // namespace paretosum::gate
