#include "system/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <system_error>

#include "system/descriptor.hpp"
#include "system/quoting.hpp"
#include "system/supervisor.hpp"

namespace paretosum::io {
namespace {

constexpr std::size_t error_tail_bytes = 4000;
constexpr std::size_t pipe_piece = std::size_t{1} << 16U;

[[noreturn]] void fail_to_start(int error) {
  throw InputError("cannot start a command: " + std::generic_category().message(error));
}

struct Pipe {
  Descriptor reading, writing;

  Pipe() {
    std::array<int, 2> ends{};
    if (::pipe(ends.data()) != 0) fail_to_start(errno);
    for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
    reading = Descriptor(ends[0]);
    writing = Descriptor(ends[1]);
  }
};

pid_t fork_supervisor(Command command, const SupervisorDescriptors& descriptors) {
  std::vector<char*> argv;
  for (std::string& word : command) argv.push_back(word.data());
  argv.push_back(nullptr);
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  ::pthread_sigmask(SIG_SETMASK, &all, &before);
  const pid_t supervisor = ::fork();
  if (supervisor == 0) supervise(argv.data(), descriptors);
  const int error = errno;
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (supervisor < 0) fail_to_start(error);
  return supervisor;
}

/// 0 if nothing is there now. Closes `pipe` at its end.
std::size_t read_some(Descriptor& pipe, std::span<char> buffer) {
  const ssize_t count = ::read(pipe.get(), buffer.data(), buffer.size());
  if (count == 0) pipe.close();
  return count > 0 ? static_cast<std::size_t>(count) : 0;
}

Outcome outcome_of(const SupervisorReport& report, Outcome::End if_killed) {
  if (report.end == SupervisorReport::End::killed) return {if_killed};
  if (report.end == SupervisorReport::End::not_started) return {Outcome::End::not_started, report.code};
  if (WIFSIGNALED(report.code)) return {Outcome::End::signalled, WTERMSIG(report.code)};
  return {Outcome::End::exited, WEXITSTATUS(report.code)};
}

std::string signal_text(int number) {
  return fmt::format("signal {} ({})", number, ::strsignal(number));  // NOLINT(concurrency-mt-unsafe)
}

}  // namespace

class Process::State {
 public:
  State(const Command& command, ProcessOptions options) : options_(std::move(options)) {
    if (command.empty()) fail_to_start(ENOENT);
    supervisor_ =
        fork_supervisor(command, {input_.reading.get(), output_.writing.get(), errors_.writing.get(),
                                  lifeline_.reading.get(), report_.writing.get()});
    // We keep input_.reading open, so that a command that ignores its input cannot send us SIGPIPE.
    for (Descriptor* theirs : {&output_.writing, &errors_.writing, &lifeline_.reading, &report_.writing})
      theirs->close();
    for (Descriptor* ours : {&input_.writing, &output_.reading, &errors_.reading})
      ::fcntl(ours->get(), F_SETFL, O_NONBLOCK);
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    if (!outcome_) reap();
  }

  /// Returns 0 only once the command has ended.
  std::size_t read(std::span<char> buffer) {
    while (!outcome_) {
      check_stop();
      refill_input();
      const auto start = std::chrono::steady_clock::now();
      const std::size_t count = exchange_once(buffer);
      waited_ += std::chrono::steady_clock::now() - start;
      if (options_.timeout && waited_ > *options_.timeout) finish(Outcome::End::timed_out);
      if (count > 0) return count;
    }
    return read_some(output_.reading, buffer);
  }

  /// `if_killed` is the outcome of a command that was still running.
  const Outcome& finish(Outcome::End if_killed) {
    if (outcome_) return *outcome_;
    Outcome& outcome = outcome_.emplace(outcome_of(reap(), if_killed));
    constexpr int most_pieces_in_pipe = 16;
    for (int i = 0; i < most_pieces_in_pipe; ++i) collect_errors();
    outcome.error_tail = printable(error_tail_);
    if (errors_dropped_) outcome.error_tail.insert(0, "...");
    return outcome;
  }

 private:
  void check_stop() {
    try {
      options_.stop.check();
    } catch (const Stopped&) {
      finish(Outcome::End::abandoned);
      throw;
    }
  }

  void refill_input() {
    while (options_.input && pending_.size() < pipe_piece) {
      piece_.clear();
      if (!options_.input(piece_)) options_.input = nullptr;
      pending_ += piece_;
    }
    if (pending_.empty()) input_.writing.close();
  }

  void send_input() {
    const ssize_t count = ::write(input_.writing.get(), &pending_[sent_], pending_.size() - sent_);
    if (count > 0) sent_ += static_cast<std::size_t>(count);
    if (sent_ < pending_.size()) return;
    pending_.clear();
    sent_ = 0;
  }

  void collect_errors() {
    piece_.resize(pipe_piece);
    error_tail_.append(piece_, 0, read_some(errors_.reading, piece_));
    if (error_tail_.size() <= error_tail_bytes) return;
    std::size_t start = error_tail_.size() - error_tail_bytes;
    while (start < error_tail_.size() && (static_cast<unsigned char>(error_tail_[start]) & 0xC0U) == 0x80)
      ++start;
    error_tail_.erase(0, start);
    errors_dropped_ = true;
  }

  /// Serves whichever pipes are ready within a moment, and returns how much output that gave.
  std::size_t exchange_once(std::span<char> buffer) {
    constexpr int milliseconds = 20;
    std::array<pollfd, 4> pipes{{{input_.writing.get(), POLLOUT, 0},
                                 {output_.reading.get(), POLLIN, 0},
                                 {errors_.reading.get(), POLLIN, 0},
                                 {report_.reading.get(), POLLIN, 0}}};
    if (::poll(pipes.data(), pipes.size(), milliseconds) <= 0) return 0;
    const auto& [input, output, errors, report] = pipes;
    if (input.revents != 0) send_input();
    if (errors.revents != 0) collect_errors();
    if (report.revents != 0) finish(Outcome::End::abandoned);
    return output.revents != 0 ? read_some(output_.reading, buffer) : 0;
  }

  SupervisorReport reap() {
    lifeline_.writing.close();
    SupervisorReport report;
    while (::read(report_.reading.get(), &report, sizeof report) < 0 && errno == EINTR) {
    }
    while (::waitpid(supervisor_, nullptr, 0) < 0 && errno == EINTR) {
    }
    return report;
  }

  ProcessOptions options_;
  Pipe input_, output_, errors_, lifeline_, report_;
  pid_t supervisor_ = 0;
  std::string pending_, piece_, error_tail_;
  std::size_t sent_ = 0;
  bool errors_dropped_ = false;
  std::chrono::duration<double> waited_{};
  std::optional<Outcome> outcome_;
};

Command shell_command(std::string line) { return {"/bin/sh", "-c", std::move(line)}; }

std::string Outcome::describe() const {
  constexpr int shell_signal_base = 128;
  constexpr int last_signal = 31;
  switch (end) {
    case End::signalled:
      return "was killed by " + signal_text(code);
    case End::timed_out:
      return "did not finish within the time limit, and was killed";
    case End::not_started:
      return "could not be started: " + std::generic_category().message(code);
    case End::abandoned:
      return "was ended before it finished";
    case End::exited:
      break;
  }
  const int number = code - shell_signal_base;
  if (number < 1 || number > last_signal) return fmt::format("exited with status {}", code);
  return fmt::format("exited with status {}, which is how a shell reports {}", code, signal_text(number));
}

Process::Process(const Command& command, ProcessOptions options)
    : state_(std::make_unique<State>(command, std::move(options))) {}

Process::~Process() = default;

std::size_t Process::read(std::span<char> buffer) { return state_->read(buffer); }

Outcome Process::wait() {
  std::string dropped(pipe_piece, '\0');
  while (read(dropped) > 0) {
  }
  return abandon();
}

Outcome Process::abandon() { return state_->finish(Outcome::End::abandoned); }

Completed run(const Command& command, std::string input, ProcessOptions options) {
  options.input = [&](std::string& piece) {
    piece = std::move(input);
    return false;
  };
  Process process(command, std::move(options));
  Completed completed;
  std::string piece(pipe_piece, '\0');
  while (const std::size_t count = process.read(piece)) completed.output.append(piece, 0, count);
  completed.outcome = process.wait();
  return completed;
}

}  // namespace paretosum::io
