#pragma once

#include <unistd.h>

#include <string_view>
#include <utility>

#include "paretosum/errors.hpp"

namespace paretosum::io {

/// A file could not be written. The message names it and the cause, such as a full disk.
class WriteError : public InputError {
 public:
  using InputError::InputError;
};

/// Owns a POSIX file descriptor.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() { close(); }

  [[nodiscard]] int get() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  void close() {
    if (is_open()) ::close(std::exchange(number_, -1));
  }

 private:
  int number_ = -1;
};

/// Call it first in main. Where standard input, output or error is closed, the next file opened would take
/// its number, and with it our messages.
void reserve_standard_descriptors();

/// Waits where a non-blocking descriptor is full. False, with errno set, if it fails.
[[nodiscard]] bool write_all(int descriptor, std::string_view bytes);

}  // namespace paretosum::io
