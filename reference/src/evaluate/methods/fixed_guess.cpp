#include "evaluate/methods/fixed_guess.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "law/moments.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

constexpr Wide no_opinion = std::numeric_limits<Wide>::quiet_NaN();
constexpr Wide least_exponent = std::numeric_limits<Wide>::min_exponent + 64;

/// A level is rare when fewer than this many of the n terms are expected to pass it.
constexpr Wide rare_count = 0.3L;

/// Stirling's series; std::lgamma writes to a global.
Wide rough_log_factorial(Wide n) {
  return n * std::log(n) - n + std::log(2 * std::numbers::pi_v<Wide> * n) / 2 + 1 / (12 * n + 0.3L / n);
}

/// The real j >= 1 at which count^j / j! is the tail, for a small expected count. All are logarithms but j.
Wide rare_events(Wide log_count, Wide log_tail) {
  Wide events = log_tail / log_count;
  for (int step = 0; step < 4; ++step) {
    events = std::max(1.0L, log_tail / (log_count - rough_log_factorial(events) / events));
  }
  return events;
}

}  // namespace

FixedGuess::FixedGuess(const Term& term, double n)
    : model_(term.model),
      falls_(term.alpha > 0),
      n_(n),
      log_n_(std::log(n_)),
      log_factorial_(rough_log_factorial(n_)),
      alpha_(
          std::copysign(std::exp2(std::max<Wide>(rough_log2(term.alpha), least_exponent)), sgn(term.alpha))),
      log_width_(term.is_bounded() ? rough_log2(term.cell_width) * log_of_two : endless),
      log_top_(log_width_ > 0 ? log_of_sum(0, log_width_) : std::log1p(std::exp(log_width_))),
      log_q_(-alpha_ * log_top_),
      log_mass_(model_ == Model::truncated && falls_ ? log_of_complement(log_q_) : 0),
      log_first_density_(term_density(term, 0, 32).log2_estimate() * log_of_two),
      log_atom_(model_ == Model::censored ? n_ * log_q_ : -endless),
      log_continuous_(log_of_complement(log_atom_)),
      mean_(no_opinion),
      deviation_(no_opinion),
      skewness_(no_opinion) {
  fit_moments(term);
}

void FixedGuess::fit_moments(Term term) {
  const Wide log_cap = (log_n_ - std::log(rare_count)) / alpha_;
  if (falls_ && log_cap < log_top_) {
    if (alpha_ < 1) return;  // the largest term rules
    term.model = Model::censored;
    term.cell_width = static_cast<double>(std::expm1(log_cap));
  }
  constexpr double affordable_bits = 2000;
  const double alpha_bits = term.alpha == 0 ? 0 : std::abs(rough_log2(term.alpha));
  if (!(std::abs(rough_log2(term.cell_width)) + alpha_bits < affordable_bits)) return;
  const auto moment = [&](Moment which) { return to_wide(moment_of({term}, which, 40, {})); };
  mean_ = n_ * moment(Moment::mean);
  deviation_ = std::sqrt(n_ * moment(Moment::variance));
  skewness_ = moment(Moment::skewness) / std::sqrt(n_);
}

Wide FixedGuess::log_point(double logit) const {
  const Wide found = position(logit);
  return model_ == Model::unbounded ? found : log_n_ + log_width_ - log_of_sum(0, -found);
}

double FixedGuess::position(double logit) const {
  const Wide log_cdf = log_continuous_ - log_of_sum(0, -logit);
  const Wide log_above = log_continuous_ - log_of_sum(0, logit);
  const Wide log_sf = log_of_sum(log_above, log_atom_);
  const Wide log_span = log_n_ + log_width_;
  if (const Wide log_share = by_terms_below_bound(log_cdf) - log_span; log_share < -log_of_two) {
    return static_cast<double>(log_of_complement(log_share) - log_share);
  }
  // Each guess tends to fall short outside its own region, so take the largest.
  Wide log_t = -endless;
  for (const Wide guess : {near_lower_end(log_cdf), by_moments(log_cdf, log_sf),
                           by_largest_term(log_cdf, log_sf), by_terms_at_bound(log_sf)}) {
    if (guess > log_t && guess < log_span) log_t = guess;
  }
  Wide result = log_t;
  if (model_ != Model::unbounded) {
    result = log_t - log_span - log_of_complement(log_t - log_span);
    const Wide log_share = near_upper_end(log_above) - log_span;
    if (log_share < 0) result = std::max(result, log_of_complement(log_share) - log_share);
  }
  return finite_position(result);
}

/// Each term's density is nearly that at 0, so the cdf is the volume of a simplex.
Wide FixedGuess::near_lower_end(Wide log_cdf) const {
  const Wide log_t = (log_cdf + log_factorial_) / n_ - log_first_density_;
  if (model_ == Model::censored && log_t > log_width_ + log_n_ / 2) return no_opinion;
  // Far from 0, a density that rises is a power of z.
  if (alpha_ < -1 && log_t > log_n_ - std::log(-alpha_))
    return log_n_ + log_width_ - log_cdf / (n_ * alpha_) + 1 / alpha_;
  // The density falls a little over a typical term.
  return log_t + (alpha_ >= -1 ? std::min(0.5L, (alpha_ + 1) * std::exp(log_t) / (n_ + 1)) : 0);
}

Wide FixedGuess::near_upper_end(Wide log_mass) const {
  const Wide log_density = log_first_density_ + log_q_ - log_top_;
  if (model_ == Model::truncated) {
    // The simplex is a fair guess only while it hardly pokes out of the cube.
    const Wide log_gap = (log_mass + log_factorial_) / n_ - log_density;
    return log_gap < log_width_ + std::max(0.0L, log_n_ - 1.5L) ? log_gap : no_opinion;
  }
  // All terms but one are censored.
  const Wide log_gap = log_mass - log_n_ - (n_ - 1) * log_q_ - log_density;
  return log_gap < log_width_ ? log_gap : no_opinion;
}

/// A shifted gamma law with the same three moments, by the Wilson-Hilferty cube.
Wide FixedGuess::by_moments(Wide log_cdf, Wide log_sf) const {
  const Wide size = normal_deviate(static_cast<double>(std::min(log_cdf, log_sf)));
  const Wide w = (log_cdf < log_sf ? -size : size) - skewness_ / 6;
  const Wide e = skewness_ * w / 6;
  return e > -1 ? std::log(mean_ + deviation_ * w * (1 + e + e * e / 3)) : no_opinion;
}

/// The same quantile of the largest term, plus the mean of the others given that they are smaller.
Wide FixedGuess::by_largest_term(Wide log_cdf, Wide log_sf) const {
  if (!falls_ || log_cdf < -30 * n_ || (log_cdf < log_sf && !std::isnan(mean_) && n_ > 1)) return no_opinion;
  const Wide log_passing = log_sf < -30 ? log_sf - log_n_ : log_of_complement(log_cdf / n_);
  const Wide log_beyond =
      model_ == Model::truncated ? log_of_sum(log_q_, log_mass_ + log_passing) : log_passing;
  const Wide level = std::min(-log_beyond / alpha_, log_top_);  // log(1 + the largest term)
  if (level > 700) return level;
  const Wide largest = std::expm1(level);
  const Wide growth = alpha_ == 1 ? level : std::expm1((1 - alpha_) * level) / (1 - alpha_);
  const Wide smaller =
      std::clamp(alpha_ * growth / -std::expm1(-alpha_ * level) - 1, 0.0L, std::abs(largest) / 2);
  return std::log(largest + (n_ - 1) * smaller);
}

/// Where terms at the bound are rare, a far tail counts them: the sf at j cells is about (nq)^j / j!.
Wide FixedGuess::by_terms_at_bound(Wide log_sf) const {
  const Wide log_count = log_n_ + log_q_;
  if (!(log_count < std::log(rare_count) && log_sf < log_count)) return no_opinion;
  Wide cells = rare_events(log_count, log_sf);
  if (model_ == Model::censored) cells = std::floor(cells);
  return log_of_sum(std::log(cells) + log_width_, std::isnan(mean_) ? log_width_ - 2 : std::log(mean_));
}

/// Where terms below the bound are rare, the left tail counts them, and each falls short by up to a cell.
Wide FixedGuess::by_terms_below_bound(Wide log_cdf) const {
  if (model_ != Model::censored) return no_opinion;
  const Wide log_count = log_n_ + log_of_complement(log_q_);
  if (!(log_count < std::log(rare_count) && log_cdf < 2 * log_count)) return no_opinion;
  return std::log(rare_events(log_count, log_cdf) - 1) + log_width_;
}

}  // namespace paretosum::detail
