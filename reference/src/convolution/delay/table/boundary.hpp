#pragma once

#include <cstdint>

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
  /// `law` must outlive this.
  Boundary(const StandardLaw& law, Primitive primitive, slong precision);

  /// P(X >= tau) and P(X < tau).
  [[nodiscard]] const Real& q() const { return q_; }
  [[nodiscard]] const Real& p() const { return p_; }
  [[nodiscard]] const Real& cell_width() const { return cell_width_; }
  /// How many times y_k is the cdf differentiated: 1 for the pdf, -1 for the stop-loss.
  [[nodiscard]] int order() const;

  /// y_k left of 0, and right of kL.
  [[nodiscard]] Line below(std::uint64_t k) const;
  [[nodiscard]] Real above(std::uint64_t k) const;
  /// The limit of y_k at kL from the left, for k >= 1.
  [[nodiscard]] Real at_top(std::uint64_t k) const;
  /// y_k at 0 <= t < L, for k >= 1: sharp at t = 0 and for k = 1, and otherwise crude.
  [[nodiscard]] Real at_start(std::uint64_t k, const Rational& t) const;

 private:
  /// One term's pdf, sf or stop-loss, in closed form. For the cdf, its sf.
  [[nodiscard]] Real one_term(const Rational& t) const;

  const StandardLaw& law_;
  Primitive primitive_;
  Real zero_, alpha_, cell_width_, q_, p_;
  /// The integral of z g(z), for the stop-loss.
  Real first_moment_;
};

}  // namespace paretosum::detail::delay
