#include "convolution/delay/plan/right_tail.hpp"

#include <algorithm>
#include <vector>

#include "convolution/delay/plan/logarithms.hpp"

namespace paretosum::detail::delay {
namespace {

/// A point of the rounded term, as a share of L.
struct Lump {
  double share, log_mass;
};

/// -log (1 + share * L)^-alpha, kept from 0 and from overflow.
double hazard_at(double share, double alpha, double log2_width) {
  const double size = std::abs(alpha) * std::exp2(log2_log1p(std::log2(share) + log2_width));
  return std::copysign(std::clamp(size, 1e-200 * share, 1e200), alpha);
}

std::vector<Lump> rounded_term(Model model, double alpha, double log2_width) {
  std::vector<Lump> lumps;
  double left = 0;
  double left_hazard = 0;
  for (const double right : {0.001, 0.01, 0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97, 1.0}) {
    const double right_hazard = hazard_at(right, alpha, log2_width);
    const double fall = right_hazard - left_hazard;
    const double into_lump = fall >= 0 ? 1 / (2 + fall) : 1 - 1 / (2 - fall);
    lumps.push_back({left + (right - left) * into_lump,
                     std::log(-std::expm1(-std::abs(fall))) - std::min(left_hazard, right_hazard)});
    left = right;
    left_hazard = right_hazard;
  }
  if (model == Model::censored) lumps.push_back({1, -left_hazard});
  return lumps;
}

double log_moment(const std::vector<Lump>& lumps, double tilt) {
  double largest = -1e300;
  for (const Lump& lump : lumps) largest = std::max(largest, lump.log_mass + tilt * lump.share);
  double sum = 0;
  for (const Lump& lump : lumps) sum += std::exp(lump.log_mass + tilt * lump.share - largest);
  return largest + std::log(sum);
}

}  // namespace

RightTail::RightTail(Model model, double alpha, double log2_width) {
  const std::vector<Lump> lumps = rounded_term(model, alpha, log2_width);
  const double log_mass = log_moment(lumps, 0);
  // The tilted term moves from 0 to L where the tilt passes -log q.
  const double turn = std::max(0.0, hazard_at(1, alpha, log2_width));
  std::size_t used = 0;
  for (const double step : {-8.0, -4.0, -2.0, -1.0, 0.0, 0.5, 1.0, 2.0, 3.0, 4.5, 7.0, 11.0, 20.0, 50.0}) {
    if (turn + step > 0) cumulants_.at(used++) = {turn + step, log_moment(lumps, turn + step) - log_mass};
  }
  for (const Lump& lump : lumps) {
    const double part = std::exp(lump.log_mass - log_mass) * lump.share;
    mean_ += part;
    mean_square_ += part * lump.share;
  }
}

double RightTail::bits_per_term(double share) const {
  double rate = 0;
  for (const Cumulant& cumulant : cumulants_) rate = std::max(rate, cumulant.tilt * share - cumulant.value);
  return rate * std::numbers::log2e;
}

}  // namespace paretosum::detail::delay
