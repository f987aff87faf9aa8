#pragma once

#include <vector>

#include "convolution/lattice/generating.hpp"
#include "convolution/lattice/plan.hpp"
#include "convolution/lattice/quadrature.hpp"

namespace paretosum::detail::lattice {

/// The smaller of two upper bounds, either of which may be unknown.
inline Real least(const Real& a, const Real& b) {
  if (!a.is_finite() || !b.is_finite()) return a.is_finite() ? a : b;
  return min(a.upper(), b.upper());
}

/// How much of a wave cancels over a term, and over the sum: "Many terms" in docs/proofs/lattice.md.
class Cancellation {
 public:
  /// The term is `piece`, from 0, and `atom` at its end. The piece has the plan's tilt and lift. In a split
  /// plan the density goes on beyond the piece, by (B1).
  Cancellation(const StandardLaw& law, const Plan& plan, const Piece& piece, const Real& atom,
               Quadrature& quadrature);

  [[nodiscard]] const Real& mass() const { return mass_; }

  /// (A1): bounds the atom plus the size of the density's integral of any wave from `frequency` on.
  [[nodiscard]] Real term_size(const Real& frequency) const;
  /// Bounds the sum's integral of any wave in the octave from `low`, also at tilts down to the plan's own.
  /// It may be unknown.
  [[nodiscard]] Real sum_size(const Real& low) const;

 private:
  /// A uniform density that lies under the term's.
  struct Box {
    Real mass, width;
  };

  /// Stacks boxes between `high`, where a monotone stretch of the density is highest, and its other end.
  void stack(const Piece& piece, const Rational& high, const End& low, const Real& lowest);

  /// (A2) and (A3).
  [[nodiscard]] Real by_variance(const Real& low) const;
  [[nodiscard]] Real by_phase(const Real& low) const;

  Generating count_;
  Real lift_;
  /// What lies beyond the piece adds at most this, over the frequency.
  Real beyond_;
  std::vector<Box> boxes_;
  /// The integrals of 1, x and x^2, and the largest x, where x = offset + z.
  Real mass_, first_, second_, top_;
};

}  // namespace paretosum::detail::lattice
