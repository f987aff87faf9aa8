#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace paretosum::crosscheck {

/// Sums that are drawn side by side.
inline constexpr std::size_t lanes = 64;
using Lanes = std::array<double, lanes>;

/// One standardised term, as a function of a uniform v: censored if v >= `censored_from`, and otherwise
/// e^`shift` (1 - `mass` v)^(-1 / alpha) - 1, less `deductible`, or 0 if that is more.
struct TermRecipe {
  double inverse_alpha = 1;
  double mass = 1;
  double censored_from = 1;
  double shift = 0;
  double deductible = 0;
};

/// Each sum in two parts, so that a large bound does not round the small terms away.
struct Sums {
  /// How many terms there are, and how many were censored.
  Lanes terms{}, censored{};
  /// The sum of the others.
  Lanes rest{};
};

/// Terms `first` to `last - 1` of the sums of one block. These alone decide the random numbers.
struct TermRange {
  std::uint64_t seed = 0, block = 0, first = 0, last = 0;
};

/// A point, split exactly into whole cells and an offset, so that the censored terms of a sum cancel against
/// the cells without rounding.
struct Threshold {
  double cells = 0, offset = 0;
};

/// The inner loops, for one instruction set.
struct Kernel {
  void (*add_terms)(const TermRecipe& recipe, const TermRange& range, Sums& sums);
  /// Adds to each count the sums that are at most its threshold, which a NaN never is.
  void (*count_below)(const Sums& sums, double cell_width, std::span<const Threshold> thresholds,
                      std::span<std::uint64_t> counts);
};

extern const Kernel portable_kernel, avx2_kernel, avx512_kernel;

}  // namespace paretosum::crosscheck
