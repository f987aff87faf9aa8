#pragma once

#include <string>
#include <string_view>

namespace paretosum::batch {

/// Throws InputError for text that toml++ 3.3 must not see. It recurses once for each part of a dotted key,
/// searches its tables one by one, and has undefined behaviour where it asks whether a letter like α is a
/// space.
void guard_toml(std::string_view text, const std::string& name);

}  // namespace paretosum::batch
