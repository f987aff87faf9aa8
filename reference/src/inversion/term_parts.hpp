#pragma once

#include <vector>

#include "inversion/term_transform.hpp"

namespace paretosum::detail::inversion {

/// The transform of one term's probability law, exp(-s offset) (a(s) + exp(-sL) (atom - b(s))). The head a
/// is that of the density continued past L, and the overhang b is that of the part past L, moved to 0.
/// It keeps tables, so it serves one thread.
class TermParts {
 public:
  /// No result has more than `precision`.
  TermParts(const StandardLaw& law, slong precision, const Stop& stop);

  /// The precision that s needs, for `bits` in a and b.
  [[nodiscard]] slong input_bits(slong bits) { return transform_.lomax().input_bits(bits); }
  /// q for the censored model, else 0.
  [[nodiscard]] const Real& atom() const { return atom_; }
  /// a(0) and b(0), for alpha > 0.
  [[nodiscard]] const Real& head_factor() const { return head_factor_; }
  [[nodiscard]] const Real& overhang_factor() const { return overhang_factor_; }

  /// Each is for Im s >= 0.
  Complex head(const Complex& s, slong bits);
  Complex overhang(const Complex& s, slong bits);
  Real head(const Rational& x, slong bits) { return head(Complex(Real(x, input_bits(bits))), bits).real(); }
  Real overhang(const Rational& x, slong bits) {
    return overhang(Complex(Real(x, input_bits(bits))), bits).real();
  }
  /// The same at a run of close points, which share the work.
  std::vector<Complex> heads(const std::vector<Complex>& points, slong bits);
  std::vector<Complex> overhangs(std::vector<Complex> points, slong bits);
  /// The whole transform at x + iy, for an exact y.
  Complex whole(const Rational& x, const Real& y, slong bits);

 private:
  TermTransform transform_;
  Rational offset_;
  Real atom_, head_factor_, overhang_factor_;
};

/// What the inverse transform of order 0 or 1 gains exactly at t: the density's jump, or the atom.
Real jump_at(const StandardLaw& law, int order, const Rational& t, slong bits);

}  // namespace paretosum::detail::inversion
