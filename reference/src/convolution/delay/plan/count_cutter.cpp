#include "convolution/delay/plan/count_cutter.hpp"

#include <algorithm>
#include <limits>

#include "convolution/delay/count/count_tail.hpp"
#include "convolution/delay/count/rounded_term.hpp"

namespace paretosum::detail::delay {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();
constexpr slong planning_bits = 53;

/// log2 (1 + r + r^2 + ...), from log2 r.
double log2_geometric_sum(double log2_ratio) {
  return log2_ratio < 0 ? -log2_difference(0, log2_ratio) : unlimited;
}

/// log2 exp(tilt * t).
double log2_growth(double log2_tilt, double log2_t) {
  return std::numbers::log2e * std::exp2(log2_tilt + log2_t);
}

/// The middle of a cell stands for its knots, since a cut serves many points.
Place place_off_the_knots(const Sizes& sizes, double log2_t) {
  if (log2_t < sizes.log2_width - 1) return {0, log2_t, sizes.log2_width};
  return {std::floor(std::exp2(log2_t - sizes.log2_width)), sizes.log2_width - 1, sizes.log2_width - 1};
}

}  // namespace

CountCutter::CountCutter(const StandardLaw& law, const Sizes& sizes)
    : law_(law),
      sizes_(sizes),
      log2_offset_(rough_log2(law.offset)),
      log2_density_(highest_density(law.term).log2_estimate()),
      log2_size_(rough_log2(law.count.size())),
      log2_odds_((law.count.rate(planning_bits) / law.count.spread(planning_bits)).log2_estimate()),
      log2_mass_of_none_(law.count.mass(0, planning_bits).log2_estimate()),
      mean_(law.count.mean(planning_bits).estimate()),
      spread_(law.count.spread(planning_bits).estimate()) {}

double CountCutter::log2_end_of_body() const {
  const double log2_period = log2_sum(sizes_.log2_width, log2_offset_);
  const double width = std::exp2(sizes_.log2_width - log2_period);
  const double term = sizes_.right_tail.mean();
  const double mean = 1 - width + width * term;
  const double variance = width * width * std::max(0.0, sizes_.right_tail.mean_square() - term * term);
  return log2_period + std::log2(mean_ * mean + 6 * std::sqrt(mean_ * (variance + spread_ * mean * mean)));
}

CountCutter::Ladder CountCutter::ladder(double log2_point) const {
  constexpr std::size_t most_ladders = 256;
  const slong octave = RoundedTerm::octave_for(log2_point);
  const std::lock_guard lock(mutex_);
  if (const auto known = ladders_.find(octave); known != ladders_.end()) return known->second;
  const RoundedTerm term(law_, octave);
  Ladder rungs{};
  for (std::size_t i = 0; i < rungs.size(); ++i) {
    const double log2_tilt = static_cast<double>(i) / 2 + 1 - static_cast<double>(octave);
    Real discount = Real::zero(planning_bits);
    arf_set_mag(arb_midref(discount.get()), term.discount(tilt_of(log2_tilt)).get());
    rungs[i] = {log2_tilt, discount.log2_estimate()};
  }
  if (ladders_.size() == most_ladders) ladders_.clear();
  return ladders_[octave] = rungs;
}

double CountCutter::log2_excess(double m, double log2_point) const {
  const double log2_start = std::log2(m) + log2_offset_;
  return log2_start < log2_point ? log2_difference(log2_point, log2_start) : -unlimited;
}

/// By Chernoff's bound, or by as few large terms as will do.
double CountCutter::log2_chance_above(double m, double log2_excess) const {
  const double log2_m = std::log2(m);
  const double share = std::exp2(log2_excess - log2_m - sizes_.log2_width);
  if (share >= 1) return -unlimited;
  const double by_many = -m * sizes_.right_tail.bits_per_term(share);
  if (sizes_.is_flat || log2_excess <= log2_m + sizes_.log2_typical) return by_many;
  const double log2_jump = log2_difference(log2_excess, log2_m + sizes_.log2_typical);
  const double in_cells = std::exp2(log2_jump - sizes_.log2_width);
  const double full = std::floor(in_cells);
  const double log2_last = full == 0 ? log2_jump : std::log2(in_cells - full) + sizes_.log2_width;
  const double by_last = std::min(0.0, log2_m - sizes_.alpha * log2_sum(log2_last, 0));
  if (full == 0) return std::min(by_many, by_last);
  const double by_each = std::min(0.0, std::log2(std::numbers::e * m / (full + 1)) - sizes_.bits_of_q);
  return std::min(by_many, full * by_each + by_last);
}

/// About log2 of the primitive for m >= 1 terms. A guess that is too low costs only a few more levels.
double CountCutter::log2_value(Primitive primitive, double m, double log2_point, const Ladder& rungs) const {
  const double excess = log2_excess(m, log2_point);
  const double above = primitive == Primitive::cdf ? 0 : log2_chance_above(m, excess);
  if (primitive == Primitive::sf) return above;
  if (primitive == Primitive::stoploss) {
    return above + std::min(sizes_.log2_width - 3, log2_sum(excess, 0) - std::max(0.0, sizes_.log2_alpha));
  }
  double below = std::isinf(excess) ? -unlimited : 0;
  for (const Rung& rung : rungs) {
    below = std::min(below, log2_growth(rung.log2_tilt, log2_point) + m * rung.log2_discount);
  }
  if (primitive == Primitive::cdf) return below;
  return std::min(below, above) - log2_point - (sizes_.model == Model::censored ? sizes_.bits_of_p : 0);
}

/// (C2), for the counts from the step on, and the tilt that makes it least.
std::pair<double, double> CountCutter::log2_left_rest(Primitive primitive, const Step& step,
                                                      double log2_point, const Ladder& rungs) const {
  if (std::isinf(log2_excess(step.m, log2_point))) return {-unlimited, rungs[0].log2_tilt};
  const bool is_pdf = primitive == Primitive::pdf;
  std::pair<double, double> best{unlimited, rungs[0].log2_tilt};
  for (const Rung& rung : rungs) {
    const double first =
        log2_growth(rung.log2_tilt, log2_point) + (step.m - (is_pdf ? 1 : 0)) * rung.log2_discount;
    if (!(first < best.first)) continue;
    const double sum = log2_geometric_sum(step.log2_ratio + rung.log2_discount + (is_pdf ? 1.5 / step.m : 0));
    best = std::min(best, {first + sum, rung.log2_tilt});
  }
  best.first += step.log2_mass + (is_pdf ? log2_density_ + std::log2(step.m) : 0) +
                (primitive == Primitive::stoploss ? log2_point : 0);
  return best;
}

/// (C1) and (C3).
double CountCutter::log2_right_rest(Primitive primitive, const Step& step, double log2_point) const {
  const auto log2_sum_of = [&](double power) {
    return step.log2_mass + power * std::log2(step.m) +
           log2_geometric_sum(step.log2_ratio + power * std::log2(1 + 1 / step.m));
  };
  const double alpha = sizes_.is_flat ? 0 : sizes_.alpha;
  const double log2_mean =
      log2_sum(log2_offset_, std::min(sizes_.log2_width, alpha > 1 ? -std::log2(alpha - 1) : unlimited));
  const double anywhere = primitive == Primitive::pdf        ? log2_density_ + log2_sum_of(1)
                          : primitive == Primitive::stoploss ? log2_mean + log2_sum_of(1)
                                                             : log2_sum_of(0);
  if (log2_point >= sizes_.log2_width || alpha <= (primitive == Primitive::stoploss ? 1 : 0)) return anywhere;
  const double decay = alpha + (primitive == Primitive::pdf ? 1 : 0);
  double far =
      log2_density_ + decay * (log2_sum(log2_offset_, 0) - log2_sum(log2_point, 0)) + log2_sum_of(decay + 1);
  if (primitive != Primitive::pdf) far -= sizes_.log2_alpha;
  if (primitive == Primitive::stoploss) far += log2_sum(log2_point, 0) - std::log2(alpha - 1);
  return std::min(anywhere, far);
}

CountCutter::Cut CountCutter::cut(Primitive primitive, double log2_point, slong bits) const {
  constexpr unsigned long most_levels = 20'000;
  const Ladder rungs = ladder(log2_point);
  const auto most = static_cast<unsigned long>(law_.count.most().value_or(most_levels));
  const double size = std::exp2(log2_size_);
  const double dispersion = law_.count.dispersion();
  const auto log2_ratio_at = [&](double m) {
    return log2_odds_ + std::log2((size + dispersion * m) / (m + 1));
  };

  Cut cut;
  double largest = primitive == Primitive::cdf ? log2_mass_of_none_ : -unlimited;
  double log2_mass = log2_mass_of_none_ + log2_odds_ + log2_size_;
  for (unsigned long count = 1, next_sample = 1; count <= std::min(most, most_levels); ++count) {
    const auto m = static_cast<double>(count);
    const Step step{m, log2_mass, dispersion > 0 ? std::max(log2_odds_, log2_ratio_at(m)) : log2_ratio_at(m)};
    log2_mass += log2_ratio_at(m);
    if (count < next_sample && count < most) continue;
    next_sample += 1 + count / 24;

    const double share = step.log2_mass + log2_value(primitive, m, log2_point, rungs);
    largest = std::max(largest, share);
    const double excess = log2_excess(m, log2_point);
    if (std::isfinite(share) && std::isfinite(excess) && excess < std::log2(m) + sizes_.log2_width) {
      cut.summands.push_back({m, share, place_off_the_knots(sizes_, excess)});
    }
    const auto [left, log2_tilt] = log2_left_rest(primitive, step, log2_point, rungs);
    const double rest = std::min(left, log2_right_rest(primitive, step, log2_point));
    if (count == law_.count.most() || rest == -unlimited || rest < largest - static_cast<double>(bits)) {
      cut.levels = count;
      cut.log2_tilt = log2_tilt;
      break;
    }
  }
  for (Summand& summand : cut.summands) summand.log2_share -= largest;
  return cut;
}

}  // namespace paretosum::detail::delay
