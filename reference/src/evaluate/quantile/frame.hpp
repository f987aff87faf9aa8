#pragma once

#include <optional>

#include "ball/real.hpp"

namespace paretosum::detail {

/// Stretches an interval over the whole line, by log((t - start) / (end - t)), or log(t - start) if it has no
/// end. A tail that is a power of the distance to an end becomes a straight line. It serves only to choose
/// points, so it ignores the radii of its balls.
class Frame {
 public:
  /// Points come no nearer to an end than 2^-max_log2, and go no further than 2^max_log2.
  static constexpr double max_log2 = 1 << 25;

  /// Throws NotCertified for a position at or past the furthest point.
  static void check_reach(double position);

  Frame(Real start, std::optional<Real> end) : start_(std::move(start)), end_(std::move(end)) {}

  /// Infinite at and past the ends.
  [[nodiscard]] double position(const Real& t) const;
  /// A point at about `position`, with few bits.
  [[nodiscard]] Real point(double position) const;

 private:
  Real start_;
  std::optional<Real> end_;
};

/// from + sign * 2^log2_distance, with a few dozen bits of that distance, but no more precision than `from`.
Real point_at_distance(const Real& from, int sign, double log2_distance);

/// log2(to - from) from the midpoints; -inf unless that difference is positive.
double log2_gap(const Real& from, const Real& to);

}  // namespace paretosum::detail
