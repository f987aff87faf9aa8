#include "cli/commands.hpp"

namespace paretosum::cli {

std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  // One law.
  commands.push_back(eval_command());
  commands.push_back(describe_command());
  commands.push_back(crosscheck_command());

  // Golden tables.

  // Other implementations.

  // Pictures.
  commands.push_back(plot_command());

  return commands;
}

}  // namespace paretosum::cli
