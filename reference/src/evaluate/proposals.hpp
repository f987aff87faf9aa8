#pragma once

#include <optional>
#include <vector>

#include "evaluate/frame.hpp"
#include "evaluate/level.hpp"

/// Where a quantile search should look next. Nothing here proves anything. Probes come best first.
namespace paretosum::detail {

/// lower < quantile < upper. Each end is a probe's point, or an end of the support.
struct Bracket {
  Rational lower;
  std::optional<Rational> upper;

  [[nodiscard]] bool holds(const Rational& t) const { return t > lower && (!upper || t < *upper); }
};

struct Proposal {
  Rational t;
  /// log2 |dt / d residual|, where it is known.
  std::optional<double> log2_slope{};
};

/// Interpolates t itself, at full precision, once two probes are close to the quantile.
std::optional<Proposal> propose_locally(const std::vector<Probe>& probes);

/// Interpolates the position against the logit. From a single probe, it follows the slope of `guess`.
std::optional<Proposal> propose_globally(const std::vector<Probe>& probes, const Frame& frame,
                                         const Level& level, const Guess& guess);

/// Halves the bracket in the frame, or strides out where it is open. It prefers a knot, since the cdf may be
/// flat between knots, and steep just past each.
Proposal propose_safely(const std::vector<Probe>& probes, const Frame& frame, const Bracket& bracket,
                        const StandardLaw& law);

/// The bracket's cell, if it lies in one.
std::optional<Frame> enclosing_cell(const Bracket& bracket, const StandardLaw& law);

}  // namespace paretosum::detail
