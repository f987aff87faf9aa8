#pragma once

#include <concepts>

namespace paretosum {

/// A working precision. A literal is written `64_bits`, so that Real(1, 2_bits) cannot be mistaken for a
/// half.
class Precision {
 public:
  template <std::same_as<long> Bits>
  constexpr Precision(Bits bits) : bits_(bits) {}  // NOLINT(*-explicit-*)
  [[nodiscard]] constexpr long bits() const { return bits_; }

 private:
  long bits_;
};

constexpr Precision operator""_bits(unsigned long long bits) { return static_cast<long>(bits); }

}  // namespace paretosum
