#pragma once

#include <optional>

#include "evaluate/methods/method_plan.hpp"
#include "evaluate/quantile/proposals.hpp"

namespace paretosum::detail {

/// Brackets a quantile of the standard law. See "Quantiles" in docs/proofs/evaluation.md.
class QuantileSearch {
 public:
  /// Widths are relative to the distance from `origin`. `plan` must outlive this.
  QuantileSearch(MethodPlan& plan, Level level, Rational origin);

  /// Narrows the bracket to a relative width of about 2^-bits, and has the plan confirm it.
  /// A quantile very near the origin gets fewer bits.
  void narrow(slong bits);

  // After `narrow`.
  /// The quantile itself, where it was found on an atom or where a gap begins. The bracket then means
  /// nothing.
  [[nodiscard]] const std::optional<Rational>& exact() const { return exact_; }
  [[nodiscard]] const Rational& lower() const { return bracket_.lower; }
  [[nodiscard]] const Rational& upper() const { return bracket_.upper.value(); }
  /// cdf(lower) - p. The origin must be 0, so that `lower` is above 0.
  [[nodiscard]] Real excess_at_lower();

 private:
  /// Rounds the exact points afresh, after a change of the goal or of the frame.
  void round_points();
  /// log2 of the width that is enough at t.
  [[nodiscard]] double log2_tolerance(const Real& t) const;
  [[nodiscard]] bool is_narrow() const;
  Proposal propose();
  /// Moves a proposal onto the nearest atom, where that is too heavy to interpolate across.
  [[nodiscard]] Proposal drawn_to_atom(Proposal proposal) const;
  void advance(Proposal proposal);
  /// The proposal's exact point, strictly inside the bracket, and clear of its ends where there is room.
  [[nodiscard]] Rational placed(Proposal proposal, double log2_clearance) const;
  [[nodiscard]] Probe measure(Query query, slong enough_bits, double log2_nudge);
  /// Settles the quantile where the cdf at a probe with no sign is p exactly.
  bool settle_tie(const Probe& probe);
  /// For a probe on an atom, at or above the quantile: settles the quantile there, or else takes the residual
  /// from the left.
  void look_left_of_atom(Probe& probe, slong enough_bits);
  void record(Probe probe);
  /// Has every method prove the sign of the residual; with `on_atom`, that the atom takes the cdf past p.
  void confirm(Probe& probe, bool on_atom = false);
  [[nodiscard]] slong raised(slong bits) const;

  MethodPlan* plan_;
  const Support* support_;
  Level level_;
  Rational origin_;
  Real origin_at_;
  std::optional<Integer> cell_;  // the frame is this cell, or else the support
  Frame frame_;
  Bracket bracket_;
  std::optional<Rational> exact_;
  Probes probes_;
  std::optional<Proposal> straddled_;  // the root beside which the last probe was aimed
  slong goal_bits_ = 0;
  slong point_bits_ = 0;
  int stalls_ = 0;  // probes in a row that gained little
};

}  // namespace paretosum::detail
