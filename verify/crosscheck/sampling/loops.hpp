#pragma once

#include <Random123/threefry.h>

#include "crosscheck/sampling/kernel.hpp"

namespace paretosum::crosscheck {

/// The kernel, as loops that the compiler vectorises. `Math` gives `log` and `exp` of all lanes, and must be
/// local to its file, so that code for different instruction sets is never merged by the linker.
/// Its rounding errors are bounded in docs/proofs/simulation.md, "The terms".
template <class Math>
class Loops {
 public:
  static void add_terms(const TermRecipe& recipe, const TermRange& range, Sums& sums) {
    const double censored_from = recipe.censored_from, deductible = recipe.deductible;
    for (std::uint64_t term = range.first; term < range.last; ++term) {
      const Lanes v = uniforms(range.seed, range.block, term);
      const Lanes z = exp_minus_one(log_of_one_plus_term(recipe, v));
      for (std::size_t i = 0; i < lanes; ++i) {
        const bool censored = v[i] >= censored_from;
        const double value = z[i] > deductible ? z[i] - deductible : 0.0;
        sums.censored[i] += censored ? 1.0 : 0.0;
        sums.rest[i] += censored ? 0.0 : value;
      }
    }
  }

  static void count_below(const Sums& sums, double cell_width, std::span<const Threshold> thresholds,
                          std::span<std::uint64_t> counts) {
    for (std::size_t point = 0; point < thresholds.size(); ++point) {
      const auto [cells, offset] = thresholds[point];
      std::uint64_t below = 0;
      for (std::size_t i = 0; i < lanes; ++i) {
        below += sums.rest[i] <= (cells - sums.censored[i]) * cell_width + offset ? 1 : 0;
      }
      counts[point] += below;
    }
  }

 private:
  /// Below this, five terms of a series replace a formula that would cancel.
  static constexpr double small = 0x1p-10;

  /// Odd multiples of 2^-53.
  static Lanes uniforms(std::uint64_t seed, std::uint64_t block, std::uint64_t term) {
    constexpr std::size_t counters = lanes / 4;
    constexpr std::uint64_t bits_of_one = 0x3ff0000000000000;
    Lanes v;
    for (std::size_t i = 0; i < counters; ++i) {
      const threefry4x64_ctr_t words =
          threefry4x64(threefry4x64_ctr_t({{i, term, block, 0}}), threefry4x64_key_t({{seed, 0, 0, 0}}));
      for (std::size_t word = 0; word < 4; ++word) {
        v[word * counters + i] =
            __builtin_bit_cast(double, bits_of_one | (words.v[word] >> 12U)) - (1 - 0x1p-53);
      }
    }
    return v;
  }

  /// shift - log(1 - mass v) / alpha.
  static Lanes log_of_one_plus_term(const TermRecipe recipe, const Lanes& v) {
    Lanes result;
    for (std::size_t i = 0; i < lanes; ++i) result[i] = 1 - recipe.mass * v[i];
    Math::log(result);
    for (std::size_t i = 0; i < lanes; ++i) {
      const double w = recipe.mass * v[i];
      const double series = w * (1 + w * (1. / 2 + w * (1. / 3 + w * (1. / 4 + w * (1. / 5)))));
      const double formula = -result[i];
      result[i] = (__builtin_fabs(w) < small ? series : formula) * recipe.inverse_alpha + recipe.shift;
    }
    return result;
  }

  static Lanes exp_minus_one(const Lanes& exponents) {
    Lanes result = exponents;
    Math::exp(result);
    for (std::size_t i = 0; i < lanes; ++i) {
      const double y = exponents[i];
      const double series = y * (1 + y * (1. / 2 + y * (1. / 6 + y * (1. / 24 + y * (1. / 120)))));
      const double formula = result[i] - 1;
      result[i] = y < small ? series : formula;
    }
    return result;
  }
};

}  // namespace paretosum::crosscheck
