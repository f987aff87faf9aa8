#include "evaluate/quantile/frame.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "paretosum/errors.hpp"

namespace paretosum::detail {

Real point_at_distance(const Real& from, int sign, double log2_distance) {
  const double whole = std::floor(log2_distance);
  const Real step = ldexp(Real(sign * std::exp2(log2_distance - whole), 2_bits), static_cast<slong>(whole));
  const double bits = 53 + std::max(0.0, from.log2_estimate() - whole);
  Real point = Real::zero(from.precision());
  arf_add(arb_midref(point.get()), arb_midref(from.get()), arb_midref(step.get()),
          std::min(static_cast<slong>(bits), from.precision()), ARF_RND_NEAR);
  return point;
}

double log2_gap(const Real& from, const Real& to) {
  Real gap;
  arf_sub(arb_midref(gap.get()), arb_midref(to.get()), arb_midref(from.get()), 53, ARF_RND_NEAR);
  return gap.is_positive() ? gap.log2_estimate() : -HUGE_VAL;
}

void Frame::check_reach(double position) {
  if (std::abs(position) / std::numbers::ln2 < max_log2 - 1) return;
  throw NotCertified("the quantile is past the limit: it must be within beta * 2^33554432 of the lower end");
}

double Frame::position(const Real& t) const {
  return (log2_gap(start_, t) - (end_ ? log2_gap(t, *end_) : 0)) * std::numbers::ln2;
}

Real Frame::point(double position) const {
  const double log2_odds = std::clamp(position / std::numbers::ln2, -max_log2, max_log2);
  if (!end_) return point_at_distance(start_, 1, log2_odds);
  const double log2_share = -std::abs(log2_odds) - std::log2(1 + std::exp2(-std::abs(log2_odds)));
  const double log2_distance = log2_gap(start_, *end_) + log2_share;
  return position < 0 ? point_at_distance(start_, 1, log2_distance)
                      : point_at_distance(*end_, -1, log2_distance);
}

}  // namespace paretosum::detail
