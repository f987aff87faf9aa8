#pragma once

#include "system/source.hpp"

namespace paretosum::io {

inline constexpr std::size_t usual_text_limit = std::size_t{64} << 20U;

/// A small file, such as a spec, as UTF-8 without a byte-order mark, however it was encoded.
/// Throws InputError for one of more than `max_bytes`.
std::string read_text_file(const std::string& path, std::size_t max_bytes = usual_text_limit,
                           const Stop& stop = {});

}  // namespace paretosum::io
