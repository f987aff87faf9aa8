#pragma once

#include <memory>
#include <string_view>

#include "cli/options.hpp"

namespace paretosum::cli {

/// docs/reference/commands.md, "Exit statuses".
enum class Exit { done = 0, check_failed = 1, bad_input = 2, not_certified = 3 };

struct Help {
  std::string_view name;
  /// One line, for the list of commands.
  std::string_view summary;
  /// Whole command lines, one to a line.
  std::string_view examples;
  /// Shown above the examples, with its own line breaks.
  std::string_view details{};
};

/// A command keeps its options as members: `declare` binds them, and `run` finds them filled in.
class Command {
 public:
  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  [[nodiscard]] virtual Help help() const = 0;
  virtual void declare(Options& options) = 0;
  /// An exception becomes a message and a status: 3 for NotCertified and PastLimit, and 2 for InputError or
  /// another std::runtime_error. Standard output is flushed and checked afterwards.
  virtual Exit run() = 0;
  /// Called after any exception's message is shown, even one about the options, which are then not filled in.
  virtual void on_error(const std::vector<std::string>& /*arguments*/, std::string_view /*message*/) {}
};

using Commands = std::vector<std::unique_ptr<Command>>;

}  // namespace paretosum::cli
