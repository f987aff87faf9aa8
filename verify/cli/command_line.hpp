#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace paretosum::cli {

/// Null if there is none of that name.
Command* find_command(const Commands& commands, std::string_view name);

/// Fills in the options of the command that `arguments` name, and returns it; or prints the help or the
/// version, and returns null. Throws InputError for bad usage.
Command* parse_command_line(const Commands& commands, const std::vector<std::string>& arguments);

}  // namespace paretosum::cli
