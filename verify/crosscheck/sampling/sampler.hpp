#pragma once

#include <cstdint>
#include <vector>

#include "crosscheck/sampling/kernel.hpp"
#include "paretosum/law.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::crosscheck {

/// The first `size` sums of the stream that `seed` names, whatever the number of threads.
struct Sample {
  std::uint64_t size = 0;
  std::uint64_t seed = 1;
  unsigned threads = 1;
  Stop stop{};
};

struct Tally {
  /// For each point, the sums that were at most that point.
  std::vector<std::uint64_t> at_most{};
  /// Sums whose every term was censored.
  std::uint64_t at_upper_end = 0;
};

/// The kernels that this processor can run, the fastest first.
std::vector<Kernel> usable_kernels();

/// Draws sums by inverse transform, in doubles. It shares nothing with the two methods but the Law.
class Sampler {
 public:
  explicit Sampler(Law law, Kernel kernel = usable_kernels().front());

  /// False where alpha or the bound is so extreme that doubles cannot follow. Nothing may then be drawn.
  [[nodiscard]] bool is_usable() const { return is_usable_; }
  /// Whether doubles can tell which side of `x` a sum lies.
  [[nodiscard]] bool resolves(const Rational& x) const;
  /// The greatest point that it resolves inside the support, if the support goes on that far.
  [[nodiscard]] Rational horizon() const;
  /// The most by which rounding moves the probability that a sum is counted at a point, or at the upper end.
  [[nodiscard]] double bias() const;

  /// `points` must be resolved.
  [[nodiscard]] Tally tally(const Sample& sample, const std::vector<Rational>& points) const;
  /// The sums themselves, sorted and cut to `bits` bits, for choosing points. Those at the upper end, and
  /// those that are not resolved, are dropped.
  [[nodiscard]] std::vector<Rational> sorted_sums(const Sample& sample, int bits) const;

 private:
  [[nodiscard]] Sums draw_block(const Sample& sample, std::uint64_t block) const;
  [[nodiscard]] Sums long_sums(const Sample& sample, std::uint64_t block) const;
  [[nodiscard]] Threshold threshold_at(const Rational& x) const;
  [[nodiscard]] Rational standardised(const Rational& x) const;

  Law law_;
  Kernel kernel_;
  /// L, the standardised bound. 0 when unbounded.
  Rational cell_width_;
  bool is_usable_ = false;
  TermRecipe recipe_;
};

}  // namespace paretosum::crosscheck
