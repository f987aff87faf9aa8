#pragma once

#include <optional>

#include "paretosum/number.hpp"

namespace paretosum::detail {

/// Stretches an interval over the whole line, by log((t - start) / (end - t)), or log(t - start) if it has no
/// end. A tail that is a power of the distance to an end becomes a straight line.
class Frame {
 public:
  /// Points come no nearer to an end than 2^-max_log2, and go no further than 2^max_log2.
  static constexpr double max_log2 = 1 << 25;

  Frame(Rational start, std::optional<Rational> end) : start_(std::move(start)), end_(std::move(end)) {}

  [[nodiscard]] const Rational& start() const { return start_; }
  [[nodiscard]] const std::optional<Rational>& end() const { return end_; }

  /// Infinite at and past the ends.
  [[nodiscard]] double position(const Rational& t) const;
  /// A point strictly inside, at about `position`.
  [[nodiscard]] Rational point(double position) const;

 private:
  Rational start_;
  std::optional<Rational> end_;
};

/// About 2^log2_size, in 53 bits.
Rational dyadic_of_size(double log2_size);

}  // namespace paretosum::detail
