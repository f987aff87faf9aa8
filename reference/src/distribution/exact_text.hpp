#pragma once

#include <string>
#include <string_view>

#include "paretosum/binary_format.hpp"
#include "paretosum/detail/real_text.hpp"

namespace paretosum::detail {

/// Reads the argument called `what`, and names it in any error.
Number parse_argument(std::string_view what, const std::string& text);

inline BinaryFormat as_binary(const RealFormat& format) {
  return {format.digits, format.min_exponent, format.max_exponent, format.subnormals};
}

}  // namespace paretosum::detail
