#pragma once

#include <vector>

#include "convolution/delay/panel/bound.hpp"
#include "law/standard_law.hpp"

namespace paretosum::detail::delay {

/// P(N = m) for m = 0..last, of a random count.
std::vector<Real> count_masses(const StandardCount& count, unsigned long last, slong precision);

/// The largest value of a term's density.
Real highest_density(const Term& term);

/// What the counts above a cut add to a primitive, where there are some. Immutable.
/// The proofs are in docs/proofs/convolution.md, "The rest of the count".
class CountTail {
 public:
  /// Any tilt and octave give a true enclosure; see RoundedTerm.
  struct Cut {
    unsigned long last;
    Bound tilt;
    slong octave;
  };

  /// `mean` is that of offset + Z, for the stop-loss.
  CountTail(const StandardLaw& law, Primitive primitive, const Cut& cut, const Real& mean, slong precision);

  /// For t > 0.
  [[nodiscard]] Real at(const Rational& t) const;

 private:
  /// Bounds on the counts' share of what lies left of t, and of what lies right of it. For the pdf, either
  /// bounds the whole.
  [[nodiscard]] Bound on_the_left(const Rational& t, const Real& rough_t) const;
  [[nodiscard]] Bound on_the_right(const Rational& t, const Real& rough_t) const;

  Primitive primitive_;
  /// P(N > last), and the mean of the sum on that event.
  Real mass_, first_moment_;
  /// The counts' sums start at `start_`. (C2) holds below `grid_end_`, and (C3) below `power_end_`.
  Rational start_, grid_end_;
  std::optional<Rational> power_end_;
  /// The bounds are `anywhere_` (C1), `tilted_` exp(tilt t) (C2), and `far_` (1 + t)^-power (C3).
  Bound anywhere_, tilted_, tilt_, far_;
  Real power_;
};

}  // namespace paretosum::detail::delay
