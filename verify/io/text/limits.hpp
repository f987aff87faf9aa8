#pragma once

#include <cstddef>

// The limits that docs/reference/files.md states.
namespace paretosum::io {

/// Of a line, and of the names and single values of one JSON object.
inline constexpr std::size_t max_line_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t max_columns = 16384;
inline constexpr int max_lines_in_row = 100;
inline constexpr int max_nesting = 64;
/// How far we read ahead for the header, and for the decimal mark.
inline constexpr std::size_t look_ahead_rows = 1000;
inline constexpr std::size_t look_ahead_bytes = 4 * max_line_bytes;

}  // namespace paretosum::io
