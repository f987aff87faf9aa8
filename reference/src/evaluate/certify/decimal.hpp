#pragma once

#include <optional>
#include <string>

#include "paretosum/binary_format.hpp"

/// Text such as `7.99906e-01`, `0` or `-inf`, with `digits` significant digits.
namespace paretosum::detail {

std::string decimal_text(mpfr_srcptr value, int digits, mpfr_rnd_t direction);

/// To nearest, with ties to even; or down, or up.
std::string decimal_text(const Number& value, int digits, mpfr_rnd_t direction);

/// To nearest, where every number from `lower` to `upper` has the same rounding. It is a short cut in
/// integers for ordinary sizes, and may be empty even there.
std::optional<std::string> common_decimal_text(mpfr_srcptr lower, mpfr_srcptr upper, int digits);

/// Throws InputError, or PastLimit, unless 1 <= digits <= `most`.
void check_digits(int digits, int most);

}  // namespace paretosum::detail
