#pragma once

#include <optional>

#include "paretosum/stop.hpp"

namespace paretosum::cli {

/// A Stop that ends the work after `seconds`, or on SIGINT, SIGTERM or SIGHUP. Work that has not
/// returned three seconds later, blocked on a pipe or deep inside Arb, is ended with the process.
Stop watch_for_stop(std::optional<double> seconds);

/// If a signal was caught, dies by it, so that a calling shell script stops too.
void die_if_signalled();

/// Has a write past `ulimit -f` fail like one to a full disk, instead of killing the process.
void survive_file_size_limit();

}  // namespace paretosum::cli
