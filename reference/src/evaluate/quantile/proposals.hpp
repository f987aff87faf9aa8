#pragma once

#include <list>
#include <optional>

#include "evaluate/quantile/frame.hpp"
#include "evaluate/quantile/level.hpp"

/// Where a quantile search should look next. Nothing here proves anything.
namespace paretosum::detail {

/// Best first. A list, since moving a rational allocates.
using Probes = std::list<Probe>;

/// lower < quantile < upper. Each end is a probe's point, or an end of the support.
struct Bracket {
  Rational lower;
  std::optional<Rational> upper;
  /// The same, rounded, since arithmetic on rationals would cost as much as the methods do.
  Real lower_at{};
  std::optional<Real> upper_at{};

  [[nodiscard]] bool holds(const Rational& t) const { return t > lower && (!upper || t < *upper); }
  /// log2 of the distances from t to the ends: -inf at or past an end.
  [[nodiscard]] double log2_room_below(const Real& t) const { return log2_gap(lower_at, t); }
  [[nodiscard]] double log2_room_above(const Real& t) const;
  [[nodiscard]] bool seems_to_hold(const Real& t) const;
};

struct Proposal {
  Real at;
  /// log2 |dt / d residual|, where it is known.
  std::optional<double> log2_slope{};
  /// The exact point, where that is a knot.
  std::optional<Rational> knot{};
};

/// Interpolates t itself, at full precision, once two probes are close to the quantile.
std::optional<Proposal> propose_locally(const Probes& probes);

/// Interpolates the position against the logit. From a single probe, it follows the slope of `guess`.
std::optional<Proposal> propose_globally(const Probes& probes, const Frame& frame, const Level& level,
                                         const Guess& guess);

/// Halves the bracket in the frame, or strides out where it is open. It prefers a knot, since the cdf may be
/// flat between knots, and steep just past each. Throws NotCertified where the frame ends.
Proposal propose_safely(const Probes& probes, const Frame& frame, const Bracket& bracket,
                        const Methods& methods);

/// The knot inside the bracket that is nearest to `at`, if there is one.
std::optional<Rational> nearest_knot(const Real& at, const Bracket& bracket, const Support& support);

/// The index of the bracket's cell, if it lies in one.
std::optional<Integer> enclosing_cell(const Bracket& bracket, const Support& support);

}  // namespace paretosum::detail
