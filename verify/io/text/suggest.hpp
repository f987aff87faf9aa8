#pragma once

#include <span>
#include <string>
#include <string_view>

namespace paretosum::io {

/// The choice that `typed` most likely misspells, or an empty view if none is near.
std::string_view closest(std::string_view typed, std::span<const std::string_view> choices);

/// `; did you mean 'alpha'?`, to end a message with, or nothing if no choice is near.
std::string did_you_mean(std::string_view typed, std::span<const std::string_view> choices);

}  // namespace paretosum::io
