#pragma once

#include <map>

#include "inversion/lomax/transform.hpp"
#include "law/standard_law.hpp"

namespace paretosum::detail::inversion {

/// One term's transform, before it is divided by its mass: M(s) = A(s) + E(s), where the edge
/// E(s) = q exp(-sL) D(s) is what the bound changes. It keeps tables, so it serves one thread.
class TermTransform {
 public:
  struct Constants {
    Real alpha;
    Real width;    ///< L
    Real stretch;  ///< B = 1 + L
    Real log_q;
  };

  /// M and its first two derivatives.
  struct Jet {
    Complex value, first, second;
    /// |A| + |E|, which shows what M loses to cancellation.
    Real majorant;
  };

  explicit TermTransform(const Term& term, const Stop& stop = {});

  [[nodiscard]] const Term& term() const { return term_; }
  [[nodiscard]] const Rational& stretch() const { return stretch_; }
  LomaxTransform& lomax() { return lomax_; }
  /// With at least this precision.
  const Constants& constants(slong precision);

  /// The precision that s needs, for `bits` in A(s), D(s) and q exp(-sL).
  [[nodiscard]] slong input_bits(double log2_size, slong bits) const;

  /// Each is for Im s >= 0, where s has input_bits.
  Complex head(const Complex& s, slong bits) { return lomax_.at(s, bits, bits); }
  Complex edge_factor(const Complex& s, slong bits);
  Complex log_delay(const Complex& s);
  Complex edge(const Complex& s, slong bits) { return exp(log_delay(s)).at(bits) * edge_factor(s, bits); }
  /// M(s). For alpha <= -1 it loses far less than head + edge would.
  Complex whole(const Complex& s, slong bits);
  /// For an exact s.
  Jet jet(const Complex& s, slong bits);

  /// D(s), from A(Bs).
  [[nodiscard]] Complex edge_factor_from(const Complex& stretched) const;
  /// The bits of D(s) that 1 - A(Bs) can lose.
  [[nodiscard]] slong edge_loss(double log2_size) const;

 private:
  /// Whether M is best found from R(s) and R(Bs), without the parts of A and E that cancel.
  [[nodiscard]] bool suits_regular_parts(const Complex& s) const;

  Term term_;
  Rational stretch_;
  double log2_alpha_, log2_stretch_;
  Stop stop_;
  LomaxTransform lomax_;
  std::map<slong, Constants> constants_;
};

/// The mass of M: 1, but for the truncated model.
Real term_mass(const Term& term, slong bits);

/// The mean of the sum, which must be finite.
Real sum_mean(const StandardLaw& law, slong bits);

/// The last j with j (offset + L) < t, or 0 for the unbounded model.
std::uint64_t last_knot_below(const StandardLaw& law, const Rational& t);

/// The power of s that divides the transform of the sum.
int pole_order(Primitive primitive);

}  // namespace paretosum::detail::inversion
