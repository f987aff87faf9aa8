#pragma once

#include <vector>

#include "law/standard_law.hpp"

namespace paretosum::detail::delay {

/// A rough size for a bounded sum's right tail: Chernoff's bound, for a term rounded to a few points.
class RightTail {
 public:
  RightTail() = default;
  RightTail(Model model, double alpha, double log2_width);

  /// About -log2 P(T > share * n L), divided by n.
  [[nodiscard]] double bits_per_term(double share) const;

 private:
  /// log E exp(tilt * X / L).
  struct Cumulant {
    double tilt, value;
  };

  std::vector<Cumulant> cumulants_;
};

}  // namespace paretosum::detail::delay
