#pragma once

#include "ball/real.hpp"
#include "law/standard_law.hpp"

namespace paretosum::detail::delay {

/// value + slope * d, at a distance d to the left of a knot.
struct Line {
  Real value, slope;
};

/// What is known of y_k, one primitive of the k-fold convolution of g, at and beyond the ends of [0, kL].
/// See docs/proofs/convolution.md, "The recursion".
class Boundary {
 public:
  /// `term` must outlive this.
  Boundary(const Term& term, Primitive primitive, slong precision);

  /// (1 + L)^-alpha, and the mass of g.
  [[nodiscard]] const Real& q() const { return q_; }
  [[nodiscard]] const Real& p() const { return p_; }
  [[nodiscard]] const Real& cell_width() const { return cell_width_; }
  /// The mean of a term of the model. Only for the stop-loss.
  [[nodiscard]] Real mean() const;
  /// How many times y_k is the cdf differentiated: 1 for the pdf, -1 for the stop-loss.
  [[nodiscard]] int order() const;

  /// y_k left of 0, and right of kL.
  [[nodiscard]] Line below(unsigned long k) const;
  [[nodiscard]] Real above(unsigned long k) const;
  /// The limit of y_k at kL from the left, for k >= 1.
  [[nodiscard]] Real at_top(unsigned long k) const;
  /// y_k at 0 <= t < L, for k >= 1: sharp at t = 0 and for k = 1, and otherwise crude.
  /// For t > 0 it needs alpha > 0.
  [[nodiscard]] Real at_start(unsigned long k, const Rational& t) const;

 private:
  /// One term's pdf, sf or stop-loss, in closed form. For the cdf, its sf.
  [[nodiscard]] Real one_term(const Rational& t) const;

  const Term& term_;
  Primitive primitive_;
  Real zero_, alpha_, c_, cell_width_, q_, p_;
  /// The integral of z g(z), for the stop-loss.
  Real first_moment_;
};

}  // namespace paretosum::detail::delay
