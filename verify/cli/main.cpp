#include <new>
#include <stdexcept>

#include "ball/thread_caches.hpp"
#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/stopping.hpp"
#include "paretosum/errors.hpp"

namespace paretosum::cli {
namespace {

Exit fail_with(Exit status, std::string_view message) {
  static_cast<void>(std::fflush(stdout));  // what was proved comes before the message
  tell(message);
  return status;
}

Exit run_program(const std::vector<std::string>& arguments) {
  try {
    const auto commands = all_commands();
    Command* command = parse_command_line(commands, arguments);
    const Exit status = command != nullptr ? command->run() : Exit::done;
    flush_output();
    return status;
  } catch (const PastLimit& error) {
    return fail_with(Exit::not_certified, error.what());
  } catch (const InputError& error) {
    return fail_with(Exit::bad_input, error.what());
  } catch (const NotCertified& error) {
    return fail_with(Exit::not_certified, error.what());
  } catch (const std::runtime_error& error) {  // a file that cannot be read or written
    return fail_with(Exit::bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail_with(Exit::not_certified, "out of memory");
  } catch (const std::exception& error) {
    return fail_with(Exit::not_certified, std::string("internal error: ") + error.what());
  }
}

}  // namespace
}  // namespace paretosum::cli

int main(int argc, char** argv) {
  paretosum::detail::free_caches_at_thread_exit();
  paretosum::cli::survive_file_size_limit();
  const auto status = paretosum::cli::run_program({argv + 1, argv + argc});
  paretosum::cli::die_if_signalled();
  return static_cast<int>(status);
}
