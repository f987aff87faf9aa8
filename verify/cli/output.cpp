#include "cli/output.hpp"

#include <cerrno>
#include <mutex>
#include <string>
#include <system_error>

#include "system/descriptor.hpp"
#include "system/quoting.hpp"

namespace paretosum::cli {
namespace {

// Not stdio, which loses what it holds when a non-blocking descriptor is full.
std::mutex output_mutex;
std::string unwritten_output;
int output_error = 0;

/// Writes once `least` bytes are held, and returns the first error that any write met.
int write_output(std::string_view more, std::size_t least) {
  const std::scoped_lock lock(output_mutex);
  unwritten_output += more;
  if (unwritten_output.size() < least) return output_error;
  if (output_error == 0 && !io::write_all(STDOUT_FILENO, unwritten_output)) output_error = errno;
  unwritten_output.clear();
  return output_error;
}

void throw_if_failed(int error) {
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot write to standard output");
}

}  // namespace

void print(std::string_view text) {
  static const std::size_t least = isatty(STDOUT_FILENO) != 0 ? 1 : 4096;
  throw_if_failed(write_output(text, least));
}

void flush_output() { throw_if_failed(write_output("", 1)); }

void tell(std::string_view message) {
  write_output("", 1);  // what was proved comes before the message
  static_cast<void>(io::write_all(STDERR_FILENO, "paretosum: " + io::printable(message) + "\n"));
}

}  // namespace paretosum::cli
