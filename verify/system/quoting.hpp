#pragma once

#include <string>
#include <string_view>

namespace paretosum::io {

/// A JSON string with its quotes. Bytes that are not UTF-8 are read as Windows-1252.
std::string json_string(std::string_view text);

/// One word of a POSIX shell command, quoted only if it needs to be.
std::string shell_word(std::string_view text);

/// Safe for a terminal and for XML: valid UTF-8, with control characters other than line feed and tab
/// written as `\x1b`.
std::string printable(std::string_view text);

/// A user's text for a message: printable, on one line, cut short if long, and in single quotes.
std::string quote(std::string_view text);

}  // namespace paretosum::io
