#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace paretosum::cli {

/// Without a final line end.
std::string program_help(const Commands& commands);
std::string command_help(const Help& help, const Options& options);

}  // namespace paretosum::cli
