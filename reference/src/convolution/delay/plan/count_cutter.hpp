#pragma once

#include <array>
#include <map>
#include <mutex>
#include <tuple>
#include <vector>

#include "convolution/delay/plan/plan.hpp"
#include "convolution/delay/plan/sizes.hpp"

namespace paretosum::detail::delay {

/// Guesses, in doubles, where a random count can be cut off. It is safe to share between threads.
class CountCutter {
 public:
  /// A count whose sum holds the point: where, and log2 of its share of the value.
  struct Summand {
    double count, log2_share;
    Place place;
  };
  struct Cut {
    /// 0 where too many are needed.
    unsigned long levels = 0;
    double log2_tilt = 0;
    /// A sample of the counts.
    std::vector<Summand> summands;
  };

  /// Both must outlive this.
  CountCutter(const StandardLaw& law, const Sizes& sizes);

  /// The fewest levels for which CountTail should be 2^-bits of the value at the point.
  [[nodiscard]] Cut cut(Primitive primitive, double log2_point, slong bits) const;
  /// About log2 of where the body of a bounded term's sum ends.
  [[nodiscard]] double log2_end_of_body() const;

 private:
  /// A tilt of RoundedTerm, and its discount.
  struct Rung {
    double log2_tilt, log2_discount;
  };
  using Ladder = std::array<Rung, 40>;
  /// One count m, with log2 P(N = m), and log2 of the most that a later mass is of the one before.
  struct Step {
    double m, log2_mass, log2_ratio;
  };

  [[nodiscard]] Ladder ladder(double log2_point) const;
  [[nodiscard]] double log2_chance_above(double m, double log2_excess) const;
  [[nodiscard]] double log2_value(Primitive primitive, double m, double log2_point,
                                  const Ladder& rungs) const;
  [[nodiscard]] std::pair<double, double> log2_left_rest(Primitive primitive, const Step& step,
                                                         double log2_point, const Ladder& rungs) const;
  [[nodiscard]] double log2_right_rest(Primitive primitive, const Step& step, double log2_point) const;
  /// log2 (t - m offset), or minus infinity where that is not positive.
  [[nodiscard]] double log2_excess(double m, double log2_point) const;

  const StandardLaw& law_;
  const Sizes& sizes_;
  double log2_offset_, log2_density_, log2_size_, log2_odds_, log2_mass_of_none_, mean_, spread_;

  mutable std::mutex mutex_;
  mutable std::map<slong, Ladder> ladders_;
};

}  // namespace paretosum::detail::delay
