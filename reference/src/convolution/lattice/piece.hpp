#pragma once

#include <optional>

#include "ball/real.hpp"
#include "law/standard_law.hpp"

namespace paretosum::detail::lattice {

/// An upper end. Empty where there is none.
using End = std::optional<Rational>;

/// The density d(z) = exp(log_height + tilt z) (1 + z)^-gamma on [from, to).
/// Without an end, tilt < 0 and gamma >= 0.
class Piece {
 public:
  Piece(Real log_height, Rational gamma, Rational tilt, Rational from, End to);
  /// A term's density times exp(tilt (offset + z)). Beyond L it goes on by the same formula.
  Piece(const StandardLaw& law, const Rational& tilt, Rational from, End to, slong precision);

  [[nodiscard]] const Rational& from() const { return from_; }
  [[nodiscard]] const End& to() const { return to_; }
  [[nodiscard]] const Rational& gamma() const { return gamma_; }
  [[nodiscard]] const Rational& tilt() const { return tilt_; }
  [[nodiscard]] slong precision() const { return log_height_.precision(); }
  [[nodiscard]] Real real(const Rational& x) const { return {x, precision()}; }

  /// Times `factor` (1 + z)^power.
  [[nodiscard]] Piece times(const Real& factor, int power = 0) const;

  [[nodiscard]] Real density(const Real& z) const;
  [[nodiscard]] Real density(const Rational& z) const { return density(real(z)); }
  /// d'/d.
  [[nodiscard]] Real slope(const Real& z) const { return real_tilt_ - real_gamma_ / (1 + z); }
  /// Where the slope is 0, or the end nearest to that. The density is monotone on both sides.
  [[nodiscard]] End turning_point() const;
  /// Upper bounds of the density, on [a, b] and everywhere.
  [[nodiscard]] Real peak(const Rational& a, const Rational& b) const;
  [[nodiscard]] Real peak() const;
  /// The mass of [a, b]. It is tight where tilt (b - a) is small.
  [[nodiscard]] Real lump(const Rational& a, const Rational& b) const;

 private:
  Real log_height_;
  Rational gamma_, tilt_, from_;
  End to_;
  Real real_gamma_, real_tilt_;
};

/// The integral of (1 + z)^(power - 1) over [a, b). Without an end, power < 0.
Real power_integral(const Rational& power, const Rational& a, const End& b, slong precision);

/// L, where there is one.
End end_of(const Term& term);

/// P(Z = L) exp(tilt (offset + L)).
Real tilted_atom(const StandardLaw& law, const Rational& tilt, slong precision);

/// E[offset + Z; Z >= from], for 0 <= from < L, where that is finite.
Real upper_mean(const StandardLaw& law, const Rational& from, slong precision);

}  // namespace paretosum::detail::lattice
