#include "gate/summary/error_series.hpp"

#include "batch/auto_points.hpp"
#include "gate/summary/leaders.hpp"
#include "gate/verdict/oracle.hpp"

namespace paretosum::gate {
namespace {

using Dot = ErrorSeries::Dot;

constexpr std::size_t most_series = 6;
constexpr std::size_t most_stretches = 256;
constexpr std::size_t most_envelope_points = 128;

std::size_t kind_of(const Dot& dot) {
  if (!dot.relative.is_finite()) return 2;
  return dot.status == Status::pass ? 0 : 1;
}

void keep_worse(std::optional<Dot>& kept, const std::optional<Dot>& other) {
  if (!kept ||
      (other && std::pair(kept->status, kept->relative) < std::pair(other->status, other->relative))) {
    kept = other;
  }
}

void add_envelope(ErrorSeries& series, const Oracle& oracle, const FloatFormat& format) {
  const Quantity quantity = series.worst.where.quantity;
  const Rational half_epsilon = Rational(1) >> format.precision;
  const std::size_t step = series.dots.size() / most_envelope_points + 1;
  for (std::size_t i = 0; i < series.dots.size(); i += step) {
    const Number x = Number::from_double(series.dots[i].x);
    try {
      const Truth truth = oracle.truth(quantity, x);
      const bool has_relative_error = truth.infinite == 0 && !is_exactly_zero(truth.low);
      const Magnitude change = has_relative_error
                                   ? magnitude(oracle.sensitivity(quantity, x, half_epsilon) / truth.low)
                                   : Magnitude{};
      series.envelope.push_back({series.dots[i].x, change});
    } catch (const NotCertified&) {
      continue;  // No verdict depends on the envelope.
    }
  }
}

}  // namespace

void SeriesCollector::add(const Finding& finding) {
  if (!finding.region || is_moment(finding.where.quantity)) return;
  if (finding.series != current_.worst.series) close_series();
  // Below the normal range an ulp is a huge relative error, which would draw a spike in the tolerance.
  const bool is_subnormal = std::ilogb(finding.truth_estimate) < report_.format.min_exponent;
  last_ = {finding.x_estimate, finding.errors.relative, is_subnormal ? Magnitude{} : finding.allowed,
           finding.status};
  if (current_.rows == 0) first_ = last_;
  if (current_.rows == 0 || is_worse(finding, current_.worst)) current_.worst = finding;
  if (current_.rows++ % rows_per_stretch_ == 0) {
    if (stretches_.size() == most_stretches) halve();
    stretches_.emplace_back();
  }
  keep_worse(stretches_.back().at(kind_of(last_)), last_);
}

void SeriesCollector::halve() {
  for (std::size_t i = 0; i < stretches_.size() / 2; ++i) {
    Stretch joined = stretches_[2 * i];
    for (std::size_t kind = 0; kind < joined.size(); ++kind)
      keep_worse(joined[kind], stretches_[2 * i + 1][kind]);
    stretches_[i] = joined;
  }
  stretches_.resize(stretches_.size() / 2);
  rows_per_stretch_ *= 2;
}

void SeriesCollector::close_series() {
  if (current_.rows == 0) return;
  std::vector<Dot>& dots = current_.dots;
  if (rows_per_stretch_ > 1) dots = {first_, last_};
  for (const Stretch& stretch : stretches_) {
    for (const std::optional<Dot>& dot : stretch) {
      if (dot) dots.push_back(*dot);
    }
  }
  std::stable_sort(dots.begin(), dots.end(), [](const Dot& a, const Dot& b) { return a.x < b.x; });
  offer(report_.series, current_, most_series,
        [](const ErrorSeries& a, const ErrorSeries& b) { return is_worse(a.worst, b.worst); });
  ++report_.series_count;
  current_ = {};
  stretches_.clear();
  rows_per_stretch_ = 1;
}

void SeriesCollector::finish(batch::EvaluatorCache& evaluators, const Work& work) {
  close_series();
  for (ErrorSeries& series : report_.series) {
    const Evaluator evaluator = evaluators.get(*series.worst.where.law);
    add_envelope(series, {evaluator, work.method, work.stop}, report_.format);
  }
}

}  // namespace paretosum::gate
