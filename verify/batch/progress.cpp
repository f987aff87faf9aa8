#include "batch/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "batch/wording.hpp"

namespace paretosum::batch {
namespace {

constexpr std::chrono::milliseconds redraw_interval{200};
constexpr int bar_width = 24;

std::string clock_text(double seconds) {
  const auto whole = static_cast<long>(std::clamp(seconds, 0.0, 1e9)) + 1;
  if (whole < 3600) return fmt::format("{}:{:02}", whole / 60, whole % 60);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

void draw_line(const std::string& line) {
  static_cast<void>(std::fputs(("\r" + line + "\x1b[K").c_str(), stderr));
}

}  // namespace

std::string progress_line(std::uint64_t count, const std::string& unit, double fraction,
                          double seconds_left) {
  if (fraction <= 0) return counted(count, unit);
  fraction = std::min(fraction, 1.0);
  const std::string bar(static_cast<std::size_t>(fraction * bar_width), '#');
  return fmt::format("[{:-<{}}] {:3}%  {}{}", bar, bar_width, static_cast<int>(100 * fraction),
                     counted(count, unit),
                     seconds_left >= 0 ? "  " + clock_text(seconds_left) + " left" : "");
}

Progress::Progress(bool wanted, std::string unit)
    : shown_(wanted && ::isatty(STDERR_FILENO) != 0), unit_(std::move(unit)) {}

void Progress::advance(std::uint64_t count, double share, bool recalled) {
  if (!shown_) return;
  const Clock::time_point now = Clock::now();
  const std::lock_guard lock(mutex_);
  count_ += count;
  done_ += share;
  if (!recalled) worked_ += share;
  if (worked_ == 0 && recalled) start_ = now;
  if (now < last_drawn_ + redraw_interval) return;
  const double elapsed = std::chrono::duration<double>(now - start_).count();
  const double seconds_left = worked_ > 0 ? elapsed * std::max(1 - done_, 0.0) / worked_ : -1;
  draw_line(progress_line(count_, unit_, done_, seconds_left));
  last_drawn_ = now;
  is_drawn_ = true;
}

void Progress::wipe() {
  const std::lock_guard lock(mutex_);
  if (is_drawn_) draw_line("");
  is_drawn_ = false;
}

}  // namespace paretosum::batch
