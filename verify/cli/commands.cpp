#include "cli/commands.hpp"

namespace paretosum::cli {

std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  // One law.
  commands.push_back(eval_command());
  commands.push_back(describe_command());
  commands.push_back(crosscheck_command());

  // Golden tables.
  commands.push_back(table_command());
  commands.push_back(merge_command());
  commands.push_back(audit_command());

  // Other implementations.
  commands.push_back(check_command());
  commands.push_back(hunt_command());

  // Pictures.
  commands.push_back(plot_command());

  return commands;
}

}  // namespace paretosum::cli
