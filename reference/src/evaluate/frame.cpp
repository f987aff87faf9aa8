#include "evaluate/frame.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "law/rationals.hpp"

namespace paretosum::detail {

Rational dyadic_of_size(double log2_size) {
  const double whole = std::floor(log2_size);
  const auto shift = static_cast<mp_bitcnt_t>(std::abs(whole));
  Rational result(std::exp2(log2_size - whole));
  if (whole < 0) return result >>= shift;
  return result <<= shift;
}

double Frame::position(const Rational& t) const {
  if (t <= start_) return -std::numeric_limits<double>::infinity();
  if (end_ && t >= *end_) return std::numeric_limits<double>::infinity();
  return (rough_log2(t - start_) - (end_ ? rough_log2(*end_ - t) : 0)) * std::numbers::ln2;
}

Rational Frame::point(double position) const {
  const double log2_odds = std::clamp(position / std::numbers::ln2, -max_log2, max_log2);
  if (!end_) return start_ + dyadic_of_size(log2_odds);
  const double log2_share = -std::abs(log2_odds) - std::log2(1 + std::exp2(-std::abs(log2_odds)));
  const Rational distance = dyadic_of_size(rough_log2(*end_ - start_) + log2_share);
  if (position < 0) return start_ + distance;
  return *end_ - distance;
}

}  // namespace paretosum::detail
