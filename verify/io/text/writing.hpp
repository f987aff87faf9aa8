#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "system/quoting.hpp"

namespace paretosum::io {

/// Quoted where CSV needs it. Text that a spreadsheet would run as a formula gets a leading apostrophe.
void append_csv_field(std::string& out, std::string_view text);

/// The fields, with commas between and a line feed after.
void append_csv_row(std::string& out, std::initializer_list<std::string_view> fields);

}  // namespace paretosum::io
