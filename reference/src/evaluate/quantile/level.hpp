#pragma once

#include "evaluate/methods/methods.hpp"

namespace paretosum::detail {

/// What one call to a method tells of a quantile.
struct Probe {
  Query query;
  Real tail{};
  /// cdf - p, in units of about the smaller of the continuous masses on the two sides of the quantile.
  Real residual{};
  /// Rough: how far the logit of the continuous part is from its target, and log2 of that distance.
  double logit_error = 0, log2_error = 0;
  /// The query's point, rounded, and its position in the frame of the search.
  Real at{};
  double position = 0;
  bool confirmed = false;

  [[nodiscard]] bool has_sign() const { return residual.is_positive() || residual.is_negative(); }
};

/// A probability 0 < p < 1 whose quantile is strictly between the support's start and top,
/// and the smaller tail in which to seek it.
class Level {
 public:
  /// `mass_below` is p less the atom at 0, and `mass_above` is 1 - p less the atom at the top.
  Level(const Support& support, const Rational& p, const Real& mass_below, const Real& mass_above);

  [[nodiscard]] Primitive primitive() const { return primitive_; }
  /// The value of that tail at the quantile.
  [[nodiscard]] const Rational& target() const { return target_; }
  [[nodiscard]] double logit() const;
  /// The bits by which the tail exceeds the unit of a residual.
  [[nodiscard]] double hidden_bits() const { return hidden_bits_; }

  /// log2 |cdf - p|.
  [[nodiscard]] double log2_excess(const Probe& probe) const {
    return probe.residual.log2_estimate() + static_cast<double>(unit_exponent_);
  }
  /// cdf - p.
  [[nodiscard]] Real excess(const Real& tail);
  [[nodiscard]] Probe probe(Query query, Real tail);

 private:
  /// log(mass / its target), for the continuous mass on one side of a probe.
  [[nodiscard]] double log_ratio(const Probe& probe, bool below) const;

  const Support* support_;
  Primitive primitive_;
  Rational target_;
  Real target_ball_;
  double log2_below_, log2_above_;
  slong unit_exponent_;
  double hidden_bits_;
};

}  // namespace paretosum::detail
