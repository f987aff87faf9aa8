#pragma once

#include <array>

namespace paretosum::io {

/// What the supervisor writes, once the command and all that it started are gone.
struct SupervisorReport {
  enum class End { finished, killed, not_started };

  End end = End::killed;
  /// A status as waitpid gives it, or the errno of a failed start.
  int code = 0;
};

/// The command's standard input, output and error; the lifeline; and where the report goes.
using SupervisorDescriptors = std::array<int, 5>;

/// The body of a freshly forked process, with all signals blocked. It runs `argv` until that ends or the
/// lifeline's other end closes, then kills all its own descendants. The kernel closes the lifeline when the
/// program dies, so this needs no signal handler there, and works even after a SIGKILL.
[[noreturn]] void supervise(char* const* argv, const SupervisorDescriptors& descriptors);

}  // namespace paretosum::io
