#pragma once

#include <cstdint>
#include <vector>

#include "ball/real.hpp"

namespace paretosum::detail::inversion {

/// Real balls in fixed point under one exponent. Their dot product is some ten times faster than arb_dot,
/// and its error is relative to the largest entry of each vector.
class FixedVector {
 public:
  static constexpr slong most_entries = 1 << 14;

  FixedVector(arb_srcptr values, slong size, slong bits);

  /// The dot product with a vector of the same size, to at most `bits`.
  [[nodiscard]] Real dot(const FixedVector& other, slong bits) const;

 private:
  slong size_, digits_;
  /// A power of two that no entry exceeds, and the largest radius in that unit.
  Real unit_, radius_;
  /// Digit i of entry k is at i * size + k. Each has the sign of its entry.
  std::vector<std::int64_t> planes_;
};

}  // namespace paretosum::detail::inversion
