#include "cli/commands.hpp"

namespace paretosum::cli {

std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  // One law.

  // Golden tables.

  // Other implementations.

  // Pictures.

  return commands;
}

}  // namespace paretosum::cli
