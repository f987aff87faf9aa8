#pragma once

#include <cstddef>
#include <cstdint>

#include "crosscheck/sampling/sampler.hpp"

namespace paretosum::crosscheck {

/// The exact binomial tests of a law's atoms, told by the first atom that failed, or else by the heaviest.
struct AtomTest {
  Rational x{};
  std::uint64_t count = 0;
  double expected = 0;
  bool passed = true;
  /// How many were tested, or 0 where the upper end is the law's only atom.
  std::size_t among = 0;
};

bool has_atoms(const Law& law);

/// Tests every atom that a sum of the tally hit, and the heaviest ones, which sums should have hit. Rounding
/// may have moved each mass by `bias`. A right law that has atoms fails with probability at most
/// `false_alarm`.
AtomTest test_atoms(const Law& law, const Sample& sample, const Tally& tally, double bias,
                    double false_alarm);

}  // namespace paretosum::crosscheck
