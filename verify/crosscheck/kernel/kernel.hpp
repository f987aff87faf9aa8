#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace paretosum::crosscheck {

/// Sums that are drawn side by side.
inline constexpr std::size_t lanes = 64;
using Lanes = std::array<double, lanes>;

/// One standardised term, as a function of a uniform v: censored if v >= `censored_from`, and otherwise
/// (1 - `mass` v)^(-1 / alpha) - 1.
struct TermRecipe {
  double inverse_alpha = 1;
  double mass = 1;
  double censored_from = 1;
};

/// Each sum in two parts, so that a large bound does not round the small terms away.
struct Sums {
  /// How many terms were censored.
  Lanes censored{};
  /// The sum of the others.
  Lanes rest{};
};

/// Terms `first` to `last - 1` of the sums of one block. These alone decide the random numbers.
struct TermRange {
  std::uint64_t seed = 0, block = 0, first = 0, last = 0;
};

/// Adds the terms to the sums.
using Kernel = void (*)(const TermRecipe&, const TermRange&, Sums&);

void add_terms_portable(const TermRecipe& recipe, const TermRange& range, Sums& sums);
void add_terms_avx2(const TermRecipe& recipe, const TermRange& range, Sums& sums);
void add_terms_avx512(const TermRecipe& recipe, const TermRange& range, Sums& sums);

}  // namespace paretosum::crosscheck
