#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <string>

namespace paretosum::batch {

/// `[######--------------]  31%  12,345 rows  1:20 left`. Without a known fraction, the count alone.
std::string progress_line(std::uint64_t count, const std::string& unit, double fraction, double seconds_left);

/// A bar on standard error, which is wiped when the object ends. Any number of threads may advance it.
class Progress {
 public:
  /// Shown only if it is `wanted` and standard error is a terminal.
  Progress(bool wanted, std::string unit);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { wipe(); }

  [[nodiscard]] bool is_shown() const { return shown_; }
  /// `share` is the part of the whole that this step was, or 0 if that is unknown. A step that is `recalled`
  /// from an earlier run says nothing about the speed.
  void advance(std::uint64_t count, double share, bool recalled = false);
  /// Makes room for other output. The next step draws the bar again.
  void wipe();

 private:
  using Clock = std::chrono::steady_clock;

  bool shown_;
  std::string unit_;
  std::mutex mutex_;
  std::uint64_t count_ = 0;
  double done_ = 0, worked_ = 0;
  Clock::time_point start_ = Clock::now(), last_drawn_ = start_;
  bool is_drawn_ = false;
};

}  // namespace paretosum::batch
