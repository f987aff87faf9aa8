#pragma once

#include <algorithm>

#include "system/source.hpp"

namespace paretosum::io::testing {

/// Gives a few bytes at a time, as a pipe may, so that every token straddles a read.
class Trickle final : public Source {
 public:
  Trickle(std::string bytes, std::size_t step) : bytes_(std::move(bytes)), step_(step) {}
  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = bytes_.copy(buffer.data(), std::min(step_, buffer.size()), position_);
    position_ += count;
    return count;
  }
  [[nodiscard]] std::string name() const override { return "in.csv"; }

 private:
  std::string bytes_;
  std::size_t step_, position_ = 0;
};

}  // namespace paretosum::io::testing
