#include "cli/output.hpp"

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

#include "io/text/writing.hpp"

namespace paretosum::cli {
namespace {

[[noreturn]] void throw_write_failure() {
  throw std::system_error(errno != 0 ? errno : EIO, std::generic_category(),
                          "cannot write to standard output");
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) throw_write_failure();
}

void flush_output() {
  errno = 0;
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw_write_failure();
}

void tell(std::string_view message) {
  static_cast<void>(std::fflush(stdout));  // what was proved comes before the message
  const std::string line = "paretosum: " + io::printable(message) + "\n";
  static_cast<void>(std::fwrite(line.data(), 1, line.size(), stderr));
}

}  // namespace paretosum::cli
