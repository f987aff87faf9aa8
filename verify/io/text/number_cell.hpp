#pragma once

#include <string_view>

#include "io/cases/row.hpp"

namespace paretosum::io {

/// What one number shows of its file's decimal mark. In `1.234` and `1,234` the mark may group thousands.
enum class Mark { none, point, comma, unclear_point, unclear_comma };

Mark mark_of(std::string_view text);

/// Sets the kind, text and digits of `cell` from a number as people save it. False if it is not one.
/// `decimal` is `.` or `,`; the other may group thousands.
bool read_number(std::string_view text, char decimal, Cell& cell);

/// Whether read_number takes `text` with some decimal mark. Empty text does not count.
bool looks_like_number(std::string_view text);

/// Whether two texts are the same, or are numbers in the syntax of parse_number with the same value.
bool is_same_number(const std::string& a, const std::string& b);

/// An option's number in any form that a cell may have, such as `99.5%`, respelled for parse_number.
/// What parse_number takes, and what is no number, come back unchanged. Throws InputError for `1,234`.
std::string option_number(std::string_view text);

}  // namespace paretosum::io
