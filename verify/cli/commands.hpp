#pragma once

#include <array>
#include <memory>

#include "cli/command.hpp"

namespace paretosum::cli {

// Each is defined in the file of its name under commands/.
std::unique_ptr<Command> eval_command();
std::unique_ptr<Command> describe_command();
std::unique_ptr<Command> crosscheck_command();
std::unique_ptr<Command> table_command();
std::unique_ptr<Command> merge_command();
std::unique_ptr<Command> audit_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> hunt_command();
std::unique_ptr<Command> plot_command();

/// In the order of --help.
inline constexpr std::array command_makers{eval_command,  describe_command, crosscheck_command,
                                           table_command, merge_command,    audit_command,
                                           check_command, hunt_command,     plot_command};

}  // namespace paretosum::cli
