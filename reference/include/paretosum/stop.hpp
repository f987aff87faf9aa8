#pragma once

#include <atomic>
#include <chrono>
#include <optional>

#include "paretosum/errors.hpp"

namespace paretosum {

/// Ends long work early. The default never does.
struct Stop {
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  /// Set by another thread or a signal handler. It must outlive the work.
  const std::atomic<bool>* interrupted = nullptr;

  /// Throws Stopped once the flag is set or the deadline has passed.
  void check() const {
    if (interrupted != nullptr && interrupted->load(std::memory_order_relaxed)) throw Stopped("interrupted");
    if (deadline && std::chrono::steady_clock::now() > *deadline) throw Stopped("the time limit was reached");
  }
};

}  // namespace paretosum
