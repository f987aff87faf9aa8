#include <new>
#include <stdexcept>

#include "ball/thread_caches.hpp"
#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/stopping.hpp"
#include "paretosum/errors.hpp"
#include "system/descriptor.hpp"

namespace paretosum::cli {
namespace {

struct Failure {
  Exit status;
  std::string message;
};

/// Of the exception that is being handled.
Failure current_failure() {
  try {
    throw;
  } catch (const PastLimit& error) {
    return {Exit::not_certified, error.what()};
  } catch (const InputError& error) {
    return {Exit::bad_input, error.what()};
  } catch (const NotCertified& error) {
    return {Exit::not_certified, error.what()};
  } catch (const std::runtime_error& error) {  // a file that cannot be read or written
    return {Exit::bad_input, error.what()};
  } catch (const std::bad_alloc&) {
    return {Exit::not_certified, "out of memory"};
  } catch (const std::exception& error) {
    return {Exit::not_certified, std::string("internal error: ") + error.what()};
  }
}

Exit run_program(const std::vector<std::string>& arguments) {
  Commands commands;
  for (const auto make : command_makers) commands.push_back(make());
  try {
    Command* command = parse_command_line(commands, arguments);
    const Exit status = command != nullptr ? command->run() : Exit::done;
    flush_output();
    return status;
  } catch (const std::exception&) {
    const Failure failure = current_failure();
    tell(failure.message);
    try {
      if (Command* command = arguments.empty() ? nullptr : find_command(commands, arguments.front()))
        command->on_error(arguments, failure.message);
    } catch (const std::exception&) {
      tell(current_failure().message);
    }
    return failure.status;
  }
}

}  // namespace
}  // namespace paretosum::cli

int main(int argc, char** argv) {
  paretosum::io::reserve_standard_descriptors();
  paretosum::detail::free_caches_at_thread_exit();
  paretosum::cli::survive_file_size_limit();
  const auto status = paretosum::cli::run_program({argv + 1, argv + argc});
  paretosum::cli::die_if_signalled();
  return static_cast<int>(status);
}
