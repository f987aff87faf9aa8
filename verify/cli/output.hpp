#pragma once

#include <string_view>

namespace paretosum::cli {

/// Writes to standard output. Throws std::system_error if that fails.
void print(std::string_view text);

/// Throws std::system_error if anything that was printed was lost.
void flush_output();

/// Writes `paretosum: MESSAGE` and a line end to standard error.
void tell(std::string_view message);

}  // namespace paretosum::cli
