#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>

#include "paretosum/stop.hpp"

namespace paretosum::io {

/// A stream of bytes: a file, standard input, or a command's output.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// Fills the start of `buffer` and returns how many bytes that took; 0 at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;
  /// What messages call it.
  [[nodiscard]] virtual std::string name() const = 0;
};

/// `-` is standard input. Throws InputError. `stop` also ends a wait on a pipe or a terminal.
std::unique_ptr<Source> open_file(const std::string& path, const Stop& stop = {});

}  // namespace paretosum::io
