#include "cli/stopping.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <string_view>

#include "cli/command.hpp"

namespace paretosum::cli {
namespace {

constexpr unsigned grace_seconds = 3;
/// Three years: far from where the clock's nanoseconds overflow.
constexpr double longest_timeout = 1e8;

std::atomic<bool> interrupted = false;
std::atomic<int> caught_signal = 0;

/// Without SA_RESTART, so that a blocked read returns.
void set_handler(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

bool is_ignored(int signal) {
  struct sigaction action {};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

void on_interrupt(int signal) {
  if (interrupted.exchange(true)) return;
  caught_signal = signal;
  alarm(grace_seconds);
}

void on_grace_over(int /*signal*/) {
  die_if_signalled();
  constexpr std::string_view message = "paretosum: the time limit was reached\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(static_cast<int>(Exit::not_certified));
}

}  // namespace

Stop watch_for_stop(std::optional<double> seconds) {
  set_handler(SIGALRM, on_grace_over);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (!is_ignored(signal)) set_handler(signal, on_interrupt);  // nohup ignores on purpose
  }
  Stop stop{.interrupted = &interrupted};
  if (seconds) {
    const std::chrono::duration<double> limit(std::min(*seconds, longest_timeout));
    stop.deadline = std::chrono::steady_clock::now() + std::chrono::ceil<std::chrono::nanoseconds>(limit);
    alarm(static_cast<unsigned>(std::ceil(limit.count())) + grace_seconds);
  }
  return stop;
}

void die_if_signalled() {
  const int signal = caught_signal;
  if (signal == 0) return;
  set_handler(signal, SIG_DFL);
  kill(getpid(), signal);
  _exit(128 + signal);
}

void survive_file_size_limit() {
  // A handler, since child processes would inherit SIG_IGN.
  set_handler(SIGXFSZ, [](int) {});
}

}  // namespace paretosum::cli
