#pragma once

#include <mpfr.h>

#include "paretosum/number.hpp"

namespace paretosum {

/// A binary floating-point format. The fields mean what `digits`, `min_exponent` and `max_exponent` mean in
/// std::numeric_limits: normal numbers run from 2^(min_exponent - 1) to just under 2^max_exponent.
///
/// Rounding is to nearest, ties to even, and overflows to an infinity. It ignores MPFR's current exponent
/// range, so a caller who has narrowed that range should narrow the format to match.
struct BinaryFormat {
  long precision = 53;
  long min_exponent = -1021;
  long max_exponent = 1024;
  bool subnormals = true;
};

inline constexpr BinaryFormat binary32_format{24, -125, 128, true};
inline constexpr BinaryFormat binary64_format{53, -1021, 1024, true};

/// Sets `result`, and its precision, to `number` correctly rounded to `format`.
void round_number(mpfr_ptr result, const BinaryFormat& format, const Number& number);

}  // namespace paretosum
