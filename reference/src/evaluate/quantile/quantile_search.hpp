#pragma once

#include <optional>

#include "evaluate/methods/route.hpp"
#include "evaluate/quantile/proposals.hpp"

namespace paretosum::detail {

/// Brackets a quantile of the standard law. See "Quantiles" in docs/proofs/evaluation.md.
class QuantileSearch {
 public:
  /// Widths are relative to the distance from `origin`. `route` must outlive this.
  QuantileSearch(Route& route, Level level, Rational origin);

  /// Narrows the bracket to a relative width of about 2^-bits, and has the route confirm it.
  /// A quantile very near the origin gets fewer bits.
  void narrow(slong bits);

  // After `narrow`.
  [[nodiscard]] const Rational& lower() const { return bracket_.lower; }
  [[nodiscard]] const Rational& upper() const { return bracket_.upper.value(); }
  /// cdf(lower) - p. The origin must be 0, so that `lower` is inside the support.
  [[nodiscard]] Real excess_at_lower();

 private:
  /// Rounds the exact points afresh, after a change of the goal or of the frame.
  void round_points();
  /// log2 of the width that is enough at t.
  [[nodiscard]] double log2_tolerance(const Real& t) const;
  [[nodiscard]] bool is_narrow() const;
  Proposal propose();
  void advance(Proposal proposal);
  /// The proposal's exact point, strictly inside the bracket, and clear of its ends where there is room.
  [[nodiscard]] Rational placed(Proposal proposal, double log2_clearance) const;
  [[nodiscard]] Probe measure(Query query, slong enough_bits, double log2_nudge);
  void record(Probe probe);
  void confirm(Probe& probe);
  [[nodiscard]] slong raised(slong bits) const;

  Route* route_;
  const StandardLaw* law_;
  Level level_;
  Rational origin_;
  Real origin_at_;
  std::optional<Integer> cell_;  // the frame is this cell, or else the support
  Frame frame_;
  Bracket bracket_;
  Probes probes_;
  std::optional<Proposal> straddled_;  // the root beside which the last probe was aimed
  slong goal_bits_ = 0;
  slong point_bits_ = 0;
  int stalls_ = 0;  // probes in a row that gained little
};

}  // namespace paretosum::detail
