#include "convolution/delay/panel/error_growth.hpp"

namespace paretosum::detail::delay {
namespace {

/// The length of a piece in log(t + k): log(1 + y), where y = 2 / (pieces * distance + 2 index).
Range logarithmic_length(const Range& distance, std::size_t index, std::size_t pieces) {
  const Bound two(1, 1);
  Bound low;
  mag_mul_ui_lower(low.get(), distance.low.get(), pieces);
  mag_add_ui_lower(low.get(), low.get(), 2 * index);
  const Bound high = distance.high * Bound(pieces, 0) + Bound(index, 1);

  Range length;
  mag_div(length.high.get(), two.get(), low.get());
  mag_log1p(length.high.get(), length.high.get());
  if (high.exponent() > 8) {
    // log(1 + y) >= 2y / (2 + y), which is sharp where 1 + y would lose y's digits.
    mag_div_lower(length.low.get(), two.get(), (high + Bound(1, 0)).get());
  } else {
    mag_div_lower(length.low.get(), two.get(), high.get());
    mag_add_ui_lower(length.low.get(), length.low.get(), 1);
    mag_log_lower(length.low.get(), length.low.get());
  }
  return length;
}

}  // namespace

void ErrorGrowth::prepare(const Range& distance, const Range& rate, int sign_of_rate, Direction direction,
                          std::size_t pieces) {
  direction_ = direction;
  gains_.resize(pieces);
  const bool decays = sign_of_rate == (direction == Direction::rightwards ? 1 : -1);
  for (std::size_t i = 0; i < pieces; ++i) {
    const Range length = logarithmic_length(distance, i, pieces);
    const Bound exponent = rate.high * length.high;
    Gain& gain = gains_[i];
    Bound change;  // |exp(-+ rate * length) - 1|
    if (decays) {
      mag_mul_lower(change.get(), rate.low.get(), length.low.get());
      mag_expinv(gain.of_start.get(), change.get());
      mag_expinv_lower(change.get(), exponent.get());
      mag_sub(change.get(), Bound(1, 0).get(), change.get());
    } else {
      mag_expm1(change.get(), exponent.get());
      gain.of_start = change + Bound(1, 0);
    }
    // (E1): change / rate, which is also at most the length times the larger end of the exponential.
    gain.of_forcing = decays ? length.high : length.high * gain.of_start;
    if (sign_of_rate != 0) {
      mag_div(change.get(), change.get(), rate.low.get());
      mag_min(gain.of_forcing.get(), gain.of_forcing.get(), change.get());
    }
  }
}

Bound ErrorGrowth::propagate(Bound start, const std::vector<Bound>& forcing, const Bound& residual,
                             std::vector<Bound>& errors) const {
  const std::size_t pieces = gains_.size();
  errors.resize(pieces);
  for (std::size_t step = 0; step < pieces; ++step) {
    const std::size_t i = direction_ == Direction::rightwards ? step : pieces - 1 - step;
    Bound end = gains_[i].of_start * start + gains_[i].of_forcing * (forcing[i] + residual);
    errors[i] = std::max(start, end);  // (E2): the majorant is monotone
    start = std::move(end);
  }
  return start;
}

}  // namespace paretosum::detail::delay
