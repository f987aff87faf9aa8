#pragma once

#include <string>
#include <string_view>

#include "paretosum/number.hpp"

namespace paretosum::detail {

/// A user's text for a message: in quotes, cut short if long, and without control characters.
std::string quote_text(std::string_view text);

/// A number for a message, cut short if long.
std::string brief_text(const Number& number);

/// Throws PastLimit if `number`, called `what`, has too many bits.
void check_size(std::string_view what, const Number& number);

}  // namespace paretosum::detail
