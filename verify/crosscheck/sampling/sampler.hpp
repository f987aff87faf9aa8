#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "crosscheck/sampling/drawing.hpp"
#include "paretosum/law.hpp"

namespace paretosum::crosscheck {

struct Tally {
  /// For each point, the sums that were at most that point.
  std::vector<std::uint64_t> at_most{};
  /// The sums whose every term was censored or 0, by their value.
  std::map<Rational, std::uint64_t> at_atom{};

  [[nodiscard]] std::uint64_t at_atoms_above(const Rational& x) const;
};

/// The kernels that this processor can run, the fastest first.
std::vector<Kernel> usable_kernels();

/// How many sums are expected to take `terms` terms in all; none if a single one may well take more.
std::uint64_t affordable_sums(const Count& count, std::uint64_t terms);

/// Draws sums by inverse transform, in doubles: the count, then every term, and then its deductible. It
/// shares nothing with the two methods but the Law.
class Sampler {
 public:
  explicit Sampler(Law law, Kernel kernel = usable_kernels().front());

  /// False where a parameter is so extreme that doubles cannot follow. Nothing may then be drawn.
  [[nodiscard]] bool is_usable() const { return is_usable_; }
  /// Whether doubles can tell which side of `x` a sum lies.
  [[nodiscard]] bool resolves(const Rational& x) const;
  /// The greatest point that it resolves inside the support, if the support goes on that far.
  [[nodiscard]] Rational horizon() const;
  /// The most by which rounding moves the probability that a sum is counted at a point, or at an atom.
  [[nodiscard]] double bias() const;

  /// `points` must be resolved.
  [[nodiscard]] Tally tally(const Sample& sample, const std::vector<Rational>& points) const;
  /// The sums themselves, sorted and cut to `bits` bits, for choosing points. Those at an atom, and those
  /// that are not resolved, are dropped.
  [[nodiscard]] std::vector<Rational> sorted_sums(const Sample& sample, int bits) const;

 private:
  class Thresholds;

  Law law_;
  Kernel kernel_;
  /// The width of a term's support, over beta. 0 when unbounded.
  Rational cell_width_;
  TermRecipe recipe_;
  /// By how much a density that rises magnifies the rounding errors.
  double steepness_ = 1;
  bool is_usable_ = false;
};

}  // namespace paretosum::crosscheck
