#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "system/source.hpp"

namespace paretosum::io {

/// A program, found on PATH, and its arguments.
using Command = std::vector<std::string>;

/// `line`, run by /bin/sh.
Command shell_command(std::string line);

struct ProcessOptions {
  /// Appends the next piece of standard input, and returns false once there is no more after it.
  /// It is called from read() and wait(), as the command takes its input.
  std::function<bool(std::string&)> input{};
  /// The most that we wait for the command in all. Time spent between calls of read() does not count.
  std::optional<std::chrono::duration<double>> timeout{};
  /// Ends the command, and throws Stopped.
  Stop stop{};
};

struct Outcome {
  enum class End { exited, signalled, timed_out, not_started, abandoned };

  End end = End::exited;
  /// The exit status, the signal, or the errno of a failed start (ENOENT: it is not installed).
  int code = 0;
  /// The last few thousand bytes of standard error, made printable.
  std::string error_tail{};

  [[nodiscard]] bool succeeded() const { return end == End::exited && code == 0; }
  /// To follow "the command ": `exited with status 2`, `was killed by signal 11 (Segmentation fault)`.
  [[nodiscard]] std::string describe() const;
};

/// A running command, whose standard output is this Source. Nothing that it started outlives it, this
/// object or this program, however the program ends. Boost.Process cannot promise that: it ends a group only
/// from a destructor, which a killed program never runs, and it loses a child that leaves the group.
class Process final : public Source {
 public:
  explicit Process(const Command& command, ProcessOptions options = {});
  ~Process() override;

  /// Feeds the command's input meanwhile. A crash or a timeout is an early end: wait() tells which.
  std::size_t read(std::span<char> buffer) override;
  [[nodiscard]] std::string name() const override { return "the command's output"; }

  /// Lets the command finish, dropping any output not yet read.
  Outcome wait();
  /// Ends it now. One that had ended already keeps its own outcome; any other is `abandoned`.
  Outcome abandon();

 private:
  class State;
  std::unique_ptr<State> state_;
};

struct Completed {
  Outcome outcome{};
  std::string output{};
};

/// For input and output that fit in memory. `options.input` is not used.
Completed run(const Command& command, std::string input, ProcessOptions options = {});

}  // namespace paretosum::io
