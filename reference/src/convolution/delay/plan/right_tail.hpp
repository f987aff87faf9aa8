#pragma once

#include <array>

#include "law/standard_law.hpp"

namespace paretosum::detail::delay {

/// A rough size for a bounded sum's right tail: Chernoff's bound, for a term rounded to a few points.
class RightTail {
 public:
  RightTail() = default;
  RightTail(Model model, double alpha, double log2_width);

  /// About -log2 P(T > share * n L), divided by n.
  [[nodiscard]] double bits_per_term(double share) const;

  /// About the means of X / L and of its square.
  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double mean_square() const { return mean_square_; }

 private:
  /// log E exp(tilt * X / L).
  struct Cumulant {
    double tilt, value;
  };

  std::array<Cumulant, 14> cumulants_{};
  double mean_ = 0, mean_square_ = 0;
};

}  // namespace paretosum::detail::delay
