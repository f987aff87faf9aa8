#pragma once

#include <cstdint>

#include "crosscheck/sampling/kernel.hpp"
#include "paretosum/count.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::crosscheck {

/// Draws a random count by adding up its masses until they pass a uniform. That takes fewer steps than there
/// are terms to draw, and its error has a bound, which the standard library's distributions lack. Nor are
/// those the same on every system. See docs/proofs/simulation.md, "The count".
class CountSampler {
 public:
  /// Takes up to as many steps as the mean. Throws Stopped.
  CountSampler(const Count& count, const Stop& stop);

  /// The numbers of terms of one block of sums.
  [[nodiscard]] Lanes draw(std::uint64_t seed, std::uint64_t block) const;

 private:
  /// P(N = k + 1) / P(N = k).
  [[nodiscard]] double ratio(std::uint64_t k) const;

  Stop stop_;
  /// The ratio is (constant + slope |k - pivot|) / (k + 1).
  double constant_ = 0, slope_ = 0, pivot_ = 0;
  /// The least count whose mass is not negligible, and that mass.
  std::uint64_t first_ = 0;
  double first_mass_ = 1;
};

}  // namespace paretosum::crosscheck
