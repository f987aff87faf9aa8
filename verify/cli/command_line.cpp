// The one file that includes CLI11, which is slow to compile.
#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "cli/help_text.hpp"
#include "cli/output.hpp"
#include "io/text/suggest.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/version.hpp"
#include "system/quoting.hpp"

namespace paretosum::cli {
namespace {

// CLI11 takes `-inf` and `-.5` for options. They travel behind a space, which is removed on arrival.
bool is_negative_number(std::string_view word) {
  if (word.size() < 2 || word[0] != '-') return false;
  const std::string start = CLI::detail::to_lower(std::string(word.substr(1, 3)));
  return start[0] == '.' || (start[0] >= '0' && start[0] <= '9') || start == "inf" || start == "nan";
}

std::string shielded(const std::string& word) { return is_negative_number(word) ? " " + word : word; }

std::string unshielded(const std::string& word) {
  return word.starts_with(' ') && is_negative_number(std::string_view(word).substr(1)) ? word.substr(1)
                                                                                       : word;
}

CLI::Option* add_to_app(CLI::App& app, const Option& option) {
  if (option.is_flag) return app.add_flag(option.names);
  CLI::Option* added = app.add_option(option.names, CLI::callback_t());
  added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  return option.repeats && added->get_positional() ? added->expected(0, -1)->allow_extra_args() : added;
}

/// Gives each option the name that CLI11 knows. CLI11 would read `--name=` as `--name`, and take whatever
/// follows an option for its value, so both are refused here.
std::vector<std::string> respelled(std::vector<std::string> words, const Options& options) {
  const auto named = [&options](std::string_view word) {
    return options.find(word.substr(0, word.find('=')));
  };
  for (auto word = words.begin(); word != words.end() && *word != "--"; ++word) {
    const Option* option = named(*word);
    if (option == nullptr) continue;
    const std::size_t equals = word->find('=');
    if (equals == word->size() - 1) throw InputError(word->substr(0, equals) + ": the value is empty");
    if (equals == std::string::npos && !option->is_flag && word + 1 != words.end() &&
        named(word[1]) != nullptr)
      throw InputError(*word + ": the value is missing before " + io::quote(word[1]));
    word->replace(0, equals, option->long_name());
  }
  return words;
}

void deliver(const Option& option, const CLI::Option& parsed) {
  const std::string name(option.long_name());
  const std::vector<std::string>& words = parsed.results();
  if (words.empty() && option.is_required) throw InputError(name + " is missing: " + option.help);
  if (words.size() > 1 && !option.repeats && !option.is_flag)
    throw InputError(name + " is given twice" +
                     (option.aliases.empty() ? "" : ", perhaps under another name"));
  for (const std::string& word : words) {
    if (word.empty()) throw InputError(name + ": the value is empty");
    blaming(name, [&] { option.read(unshielded(word)); });
  }
}

std::string suggest_option(std::string_view typed, const Options& options) {
  std::vector<std::string_view> names;
  for (const Option& option : options.all()) names.push_back(option.long_name());
  return io::did_you_mean(typed.substr(0, typed.find('=')), names);
}

void refuse_extras(const CLI::App& app, const Options& options, const std::string& hint) {
  for (const std::string& word : app.remaining()) {
    if (word == "--") continue;
    if (!word.starts_with('-')) throw InputError("unexpected argument " + io::quote(unshielded(word)) + hint);
    const std::string suggestion = suggest_option(word, options);
    throw InputError("unknown option " + io::quote(word) + (suggestion.empty() ? hint : suggestion));
  }
}

std::string version_text() {
  const Versions used = versions();
  return "paretosum " + used.paretosum + "\nFLINT " + used.flint + "\nArb " + used.arb + "\nMPFR " +
         used.mpfr + "\nGMP " + used.gmp + "\n";
}

/// False if the help was printed instead.
bool parse_options(Command& command, const std::vector<std::string>& arguments) {
  Options options;
  command.declare(options);
  CLI::App app;
  app.allow_extras();
  std::vector<const CLI::Option*> parsed;
  for (const Option& option : options.all()) parsed.push_back(add_to_app(app, option));

  const std::vector<std::string> words = respelled({arguments.begin() + 1, arguments.end()}, options);
  std::vector<std::string> reversed(words.size());
  std::transform(words.begin(), words.end(), reversed.rbegin(), shielded);
  const std::string hint = "; see 'paretosum " + arguments.front() + " --help'";
  try {
    app.parse(reversed);
  } catch (const CLI::CallForHelp&) {
    print(command_help(command.help(), options));
    return false;
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what() + hint);
  }
  refuse_extras(app, options, hint);
  for (std::size_t i = 0; i < parsed.size(); ++i) deliver(options.all()[i], *parsed[i]);
  return true;
}

}  // namespace

Command* find_command(const Commands& commands, std::string_view name) {
  for (const auto& command : commands) {
    if (command->help().name == name) return command.get();
  }
  return nullptr;
}

Command* parse_command_line(const Commands& commands, const std::vector<std::string>& arguments) {
  if (arguments.empty()) throw InputError("a command is missing\n\n" + program_help(commands));
  const std::string& first = arguments.front();
  if (first == "help" && arguments.size() == 2) return parse_command_line(commands, {arguments[1], "--help"});
  if (first == "--help" || first == "-h" || first == "help" || first == "--version") {
    print(first == "--version" ? version_text() : program_help(commands) + "\n");
    return nullptr;
  }
  if (Command* command = find_command(commands, first))
    return parse_options(*command, arguments) ? command : nullptr;
  std::string names;
  for (const auto& command : commands)
    names += (names.empty() ? "" : ", ") + std::string(command->help().name);
  throw InputError(io::quote(first) + " is not a command: give one of " + names);
}

}  // namespace paretosum::cli
