#include "evaluate/quantile/guess.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "law/moments.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

using Wide = long double;
constexpr Wide no_opinion = std::numeric_limits<Wide>::quiet_NaN();
constexpr Wide endless = std::numeric_limits<Wide>::infinity();
constexpr Wide least_exponent = std::numeric_limits<Wide>::min_exponent + 64;
constexpr Wide log_of_two = std::numbers::ln2_v<Wide>;

/// A level is rare when fewer than this many of the n terms are expected to pass it.
constexpr Wide rare_count = 0.3L;

/// log(e^a + e^b).
Wide log_of_sum(Wide a, Wide b) {
  const Wide larger = std::max(a, b);
  const Wide gap = std::min(a, b) - larger;
  return gap > -45 ? larger + std::log1p(std::exp(gap)) : larger;
}

/// log(1 - e^a), for a <= 0.
Wide log_of_complement(Wide a) { return a > -1 ? std::log(-std::expm1(a)) : std::log1p(-std::exp(a)); }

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

/// The z >= 0 beyond which a standard normal law has the mass exp(log_tail), by Newton's method.
double normal_deviate(double log_tail) {
  const double log_root_two_pi = std::log(2 * std::numbers::pi) / 2;
  double z = std::sqrt(std::max(0.0, -1.6 * (log_tail + std::numbers::ln2)));
  for (int step = 0; step < 4; ++step) {
    const double log_density = -z * z / 2 - log_root_two_pi;
    const double log_mass =
        z < 30 ? std::log(std::erfc(z / std::numbers::sqrt2) / 2) : log_density - std::log(z + 1 / z);
    z += (log_mass - log_tail) * (z < 30 ? std::exp(log_mass - log_density) : 1 / z);
  }
  return z;
}

Wide to_wide(const Real& x) {
  const double size = x.log2_estimate();
  return std::abs(size) < 1000 ? x.estimate()
                               : std::copysign(std::exp2(Wide{size}), x.is_negative() ? -1 : 1);
}

}  // namespace

Guess::Guess(const StandardLaw& law)
    : model_(law.term.model),
      n_(static_cast<Wide>(law.count.n())),
      log_n_(std::log(n_)),
      log_factorial_(rough_log_factorial(n_)),
      alpha_(std::exp2(std::max<Wide>(rough_log2(law.term.alpha), least_exponent))),
      log_alpha_(rough_log2(law.term.alpha) * log_of_two),
      log_width_(law.term.is_bounded() ? rough_log2(law.term.cell_width) * log_of_two : endless),
      log_top_(log_width_ > 0 ? log_of_sum(0, log_width_) : std::log1p(std::exp(log_width_))),
      log_q_(-alpha_ * log_top_),
      log_mass_(model_ == Model::truncated ? log_of_complement(log_q_) : 0),
      log_atom_(model_ == Model::censored ? n_ * log_q_ : -endless),
      log_continuous_(log_of_complement(log_atom_)),
      mean_(no_opinion),
      deviation_(no_opinion),
      skewness_(no_opinion),
      log2_median_(std::numeric_limits<double>::infinity()) {
  fit_moments(law);
  if (!(log_atom_ < -log_of_two)) return;
  const Wide middle = position(static_cast<double>(-log_of_complement(log_atom_ + log_of_two)));
  const Wide log_median = law.term.is_bounded() ? log_n_ + log_width_ - log_of_sum(0, -middle) : middle;
  log2_median_ = static_cast<double>(log_median / log_of_two);
}

void Guess::fit_moments(StandardLaw law) {
  const Wide log_cap = (log_n_ - std::log(rare_count)) / alpha_;
  if (log_cap < log_top_) {
    if (alpha_ < 1) return;  // the largest term rules
    law.term.model = Model::censored;
    law.term.cell_width = static_cast<double>(std::expm1(log_cap));
  }
  constexpr double affordable_bits = 2000;
  if (!(std::abs(rough_log2(law.term.cell_width)) + std::abs(rough_log2(law.term.alpha)) < affordable_bits))
    return;
  const auto moment = [&](Moment which) { return to_wide(term_moment(law, which, 40, {})); };
  mean_ = n_ * moment(Moment::mean);
  deviation_ = std::sqrt(n_ * moment(Moment::variance));
  skewness_ = moment(Moment::skewness) / std::sqrt(n_);
}

Primitive Guess::smaller_tail(const Rational& t) const {
  return rough_log2(t) < log2_median_ ? Primitive::cdf : Primitive::sf;
}

double Guess::position(double logit) const {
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
  return std::isfinite(result) ? static_cast<double>(std::clamp(result, -1e18L, 1e18L)) : 0;
}

/// Each term's density is nearly that at 0, so the cdf is the volume of a simplex.
Wide Guess::near_lower_end(Wide log_cdf) const {
  const Wide log_t = (log_cdf + log_factorial_) / n_ + log_mass_ - log_alpha_;
  if (model_ == Model::censored && log_t > log_width_ + log_n_ / 2) return no_opinion;
  // The density falls a little over a typical term.
  return log_t + std::min(0.5L, (alpha_ + 1) * std::exp(log_t) / (n_ + 1));
}

Wide Guess::near_upper_end(Wide log_mass) const {
  const Wide log_density = log_alpha_ + log_q_ - log_top_ - log_mass_;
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
Wide Guess::by_moments(Wide log_cdf, Wide log_sf) const {
  const Wide size = normal_deviate(static_cast<double>(std::min(log_cdf, log_sf)));
  const Wide w = (log_cdf < log_sf ? -size : size) - skewness_ / 6;
  const Wide e = skewness_ * w / 6;
  return e > -1 ? std::log(mean_ + deviation_ * w * (1 + e + e * e / 3)) : no_opinion;
}

/// The same quantile of the largest term, plus the mean of the others given that they are smaller.
Wide Guess::by_largest_term(Wide log_cdf, Wide log_sf) const {
  if (log_cdf < -30 * n_ || (log_cdf < log_sf && !std::isnan(mean_) && n_ > 1)) return no_opinion;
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
Wide Guess::by_terms_at_bound(Wide log_sf) const {
  const Wide log_count = log_n_ + log_q_;
  if (!(log_count < std::log(rare_count) && log_sf < log_count)) return no_opinion;
  Wide cells = rare_events(log_count, log_sf);
  if (model_ == Model::censored) cells = std::floor(cells);
  return log_of_sum(std::log(cells) + log_width_, std::isnan(mean_) ? log_width_ - 2 : std::log(mean_));
}

/// Where terms below the bound are rare, the left tail counts them, and each falls short by up to a cell.
Wide Guess::by_terms_below_bound(Wide log_cdf) const {
  if (model_ != Model::censored) return no_opinion;
  const Wide log_count = log_n_ + log_of_complement(log_q_);
  if (!(log_count < std::log(rare_count) && log_cdf < 2 * log_count)) return no_opinion;
  return std::log(rare_events(log_count, log_cdf) - 1) + log_width_;
}

}  // namespace paretosum::detail
