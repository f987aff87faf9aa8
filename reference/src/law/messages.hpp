#pragma once

#include <string>
#include <string_view>

#include "paretosum/number.hpp"
#include "paretosum/parameters.hpp"

namespace paretosum::detail {

/// A user's text for a message: in quotes, cut short if long, and without control characters.
std::string quote_text(std::string_view text);

/// A number for a message, cut short if long.
std::string brief_text(const Number& number);

/// Throws an InputError that the parameter must be `allowed`, or else what its table entry allows.
[[noreturn]] void refuse(Parameter parameter, const std::string& shown, std::string_view allowed = {});

/// `value`, which must be within the limits on size, finite and `is_allowed`.
const Rational& checked(Parameter parameter, const Number& value, bool is_allowed = true);

/// Throws PastLimit if `number`, called `what`, has too many bits.
void check_size(std::string_view what, const Number& number);

}  // namespace paretosum::detail
