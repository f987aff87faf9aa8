#pragma once

#include <vector>

#include "evaluate/proposals.hpp"
#include "evaluate/route.hpp"

namespace paretosum::detail {

/// Brackets a quantile of the standard law. See "Quantiles" in docs/evaluation.md.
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
  [[nodiscard]] Real excess_at_lower() const;

 private:
  /// log2 of the width that is enough at t.
  [[nodiscard]] double log2_tolerance(const Rational& t) const;
  [[nodiscard]] bool is_narrow() const;
  Proposal propose();
  void advance(Proposal proposal);
  [[nodiscard]] Probe measure(Rational t, slong bits, slong enough_bits, const Rational& nudge) const;
  void record(Probe probe);
  void confirm(Probe& probe);
  [[nodiscard]] slong raised(slong bits) const;

  Route* route_;
  const StandardLaw* law_;
  Level level_;
  Rational origin_;
  Frame frame_;
  Bracket bracket_;
  std::vector<Probe> probes_;  // best first
  slong goal_bits_ = 0;
  int stalls_ = 0;  // probes in a row that gained little
};

}  // namespace paretosum::detail
