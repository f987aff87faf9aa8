#include "cli/help_text.hpp"

#include <fmt/core.h>

#include "report/value_text.hpp"
#include "system/encoding.hpp"

namespace paretosum::cli {
namespace {

constexpr std::size_t help_column = 24;
constexpr std::size_t help_width = 100;

/// Each line of `text` behind `margin` spaces.
std::string indented(std::string text, std::size_t margin) {
  io::replace_all(text, "\n", "\n" + std::string(margin, ' '));
  return std::string(margin, ' ') + text.substr(0, text.find_last_not_of(" \n") + 1) + "\n";
}

/// A term, and beside it a description that wraps.
std::string help_entry(const std::string& term, std::string_view description) {
  std::string text = indented(report::wrapped_paragraph(description, help_width - help_column), help_column);
  return term.size() + 4 > help_column ? indented(term, 2) + text : text.replace(2, term.size(), term);
}

bool is_positional(const Option& option) { return !option.names.starts_with('-'); }

std::string option_term(const Option& option) {
  if (is_positional(option)) return option.names + (option.repeats ? "..." : "");
  std::string term = option.names;
  if (const auto comma = term.find(','); comma != std::string::npos) term.insert(comma + 1, " ");
  return option.is_flag ? term : term + " " + option.placeholder;
}

std::string option_description(const Option& option) {
  if (option.is_required && !is_positional(option)) return option.help + " (required)";
  return option.default_text.empty() ? option.help
                                     : fmt::format("{} (default: {})", option.help, option.default_text);
}

}  // namespace

std::string program_help(const Commands& commands) {
  std::string text =
      "Usage: paretosum COMMAND [OPTIONS]\n\n"
      "Proved values for the distribution of a sum of bounded Pareto variables.\n\nCommands:\n";
  for (const auto& command : commands) {
    text += help_entry(std::string(command->help().name), command->help().summary);
  }
  return text + "\nOptions:\n" +
         help_entry("-h, --help", "Show this help; after a command, show that command's") +
         help_entry("--version", "Show the versions of the program and its libraries") +
         "\nExit status: 0 done; 1 a gate or an audit failed; 2 bad usage or input; 3 not certified.\n"
         "\nExample:\n  paretosum eval --model censored --n 10 --alpha 0.9 --tau 10 --quantity cdf 23";
}

std::string command_help(const Help& help, const Options& options) {
  std::string usage = fmt::format("Usage: paretosum {} [OPTIONS]", help.name);
  std::string entries;
  for (const Option& option : options.all()) {
    const std::string term = option_term(option);
    if (is_positional(option)) usage += option.is_required ? " " + term : " [" + term + "]";
    entries += help_entry(term, option_description(option));
  }
  std::string text = fmt::format("{}\n\n{}\n\nOptions:\n{}", usage, help.summary, entries);
  text += help_entry("-h, --help", "Show this help");
  if (!help.details.empty())
    text += fmt::format("\n{}{}", help.details, help.details.ends_with('\n') ? "" : "\n");
  return text + "\nExamples:\n" + indented(std::string(help.examples), 2);
}

}  // namespace paretosum::cli
