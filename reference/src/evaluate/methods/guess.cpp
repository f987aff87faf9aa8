#include "evaluate/methods/guess.hpp"

#include <algorithm>
#include <cmath>

#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

Wide rough_log(const Real& x) { return x.log2_estimate() * log_of_two; }

}  // namespace

Guess::Guess(const StandardLaw& law, const Support& support)
    : law_(&law),
      support_(&support),
      log_none_(rough_log(support.mass_at(0, 32))),
      log_some_(rough_log(support.mass_above_zero(32))),
      log_one_(rough_log(law.count.mass(1, 32)) - log_some_),
      log_span_(support.top() ? rough_log2(*support.top() - support.start()) * log_of_two : endless),
      size_(to_wide(Real(law.count.size(), 64_bits))),
      rate_(to_wide(law.count.rate(64))),
      typical_terms_(law.count.is_fixed() ? static_cast<double>(size_) : std::round(terms_at(0))),
      typical_(law.term, typical_terms_),
      log2_median_(HUGE_VAL) {
  const Wide log_last = support.top() ? rough_log(support.mass_at(*support.top(), 32)) : -endless;
  if (log_none_ >= -log_of_two) log2_median_ = -HUGE_VAL;
  if (!(std::max(log_none_, log_last) < -log_of_two)) return;
  const Wide middle = position(static_cast<double>(log_of_complement(log_none_ + log_of_two) -
                                                   log_of_complement(log_last + log_of_two)));
  const Wide log_distance = support.top() ? log_span_ - log_of_sum(0, -middle) : middle;
  log2_median_ =
      static_cast<double>(log_of_sum(log_distance, rough_log2(support.start()) * log_of_two) / log_of_two);
}

Primitive Guess::smaller_tail(const Rational& t) const {
  return rough_log2(t) < log2_median_ ? Primitive::cdf : Primitive::sf;
}

/// Chernoff's exponent of the count is about half the square of the normal deviate.
double Guess::terms_at(double logit) const {
  const Wide log_sf = log_some_ - log_of_sum(0, logit);
  const Wide log_cdf = log_of_sum(log_none_, log_some_ - log_of_sum(0, -logit));
  if (-log_of_sum(0, -logit) < log_one_) return 1;
  const Wide deviate = normal_deviate(static_cast<double>(std::min(log_cdf, log_sf)));
  const Wide mean = size_ * rate_;
  const int sign = law_->count.dispersion();
  const auto exponent = [&](Wide k) {
    if (sign == 0) return k * std::log(k / mean) - (k - mean);
    return k * std::log(k / mean) - (k + sign * size_) * std::log1p((k - mean) / (mean + sign * size_));
  };
  Wide near = std::max(mean, 1.0L);
  Wide far = log_cdf < log_sf ? 1 : sign < 0 ? size_ : 1e15L;
  for (int step = 0; step < 60 && std::abs(far - near) > 0.25L; ++step) {
    const Wide k = std::sqrt(near * far);
    (exponent(k) < deviate * deviate / 2 ? near : far) = k;
  }
  return static_cast<double>(near);
}

Wide Guess::log_reach(double terms, double logit) const {
  const Wide log_sum =
      terms == typical_terms_ ? typical_.log_point(logit) : FixedGuess(law_->term, terms).log_point(logit);
  return log_of_sum(log_sum, std::log(Wide{terms} - 1) + rough_log2(support_->start()) * log_of_two);
}

/// The deviations that come from the terms and from the count add in squares.
Wide Guess::log_reach(double logit) const {
  if (const Wide log_share = -log_of_sum(0, -logit) - log_one_; log_share < -0.1L) {
    return log_reach(1, static_cast<double>(log_share - log_of_complement(log_share)));
  }
  const Wide centre = log_reach(typical_terms_, 0);
  const Wide by_terms = log_reach(typical_terms_, logit) - centre;
  const Wide by_count = log_reach(std::round(terms_at(logit)), 0) - centre;
  return centre + std::copysign(std::hypot(by_terms, by_count), logit);
}

double Guess::position(double logit) const {
  if (law_->count.is_fixed()) return typical_.position(logit);
  Wide result = log_reach(logit);
  if (support_->top()) {
    const Wide log_share = result - log_span_;
    result = log_share < 0 ? log_share - log_of_complement(log_share) : std::max(1.0L, logit / size_);
  }
  return finite_position(result);
}

Rational Guess::middle() const {
  constexpr double affordable = 1e5;
  const Real odds = exp(Real(std::clamp(position(0), -affordable, affordable), 48_bits));
  const Rational& start = support_->start();
  if (!support_->top()) return start + midpoint_rational(odds);
  const Rational span = *support_->top() - start;
  if (odds.estimate() < 1) return start + span * midpoint_rational(odds / (1 + odds));
  return *support_->top() - span * midpoint_rational(1 / (1 + odds));
}

}  // namespace paretosum::detail
