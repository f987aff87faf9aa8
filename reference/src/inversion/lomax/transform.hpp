#pragma once

#include "ball/complex.hpp"
#include "inversion/lomax/series.hpp"

namespace paretosum::detail::inversion {

/// A(s), which is scale() times the integral of exp(-sz) (1 + z)^(-alpha - 1) over z > 0, continued to the
/// plane cut along the negative axis. It keeps tables, so it serves one thread.
class LomaxTransform {
 public:
  explicit LomaxTransform(const Rational& alpha, const Stop& stop = {});

  [[nodiscard]] const Rational& alpha() const { return alpha_; }
  /// alpha if that is positive, so that A(0) = 1; otherwise 1.
  [[nodiscard]] const Rational& scale() const { return scale_; }

  /// A(s) to about `bits`, for Im s >= 0, where s has input_bits(bits). On the cut it is the limit from
  /// above, and for alpha > 0 its imaginary part has `jump_bits` of its own size too.
  Complex at(const Complex& s, slong bits, slong jump_bits = 0);
  [[nodiscard]] slong input_bits(slong bits) const { return bits + whole_input_guard_; }

  /// A'(s), from A(s). It loses about log2(|s| + |alpha|) bits, on the scale of A(s) / s.
  [[nodiscard]] Complex derivative(const Complex& s, const Complex& value) const;

  /// For alpha > 0: log(pi x^alpha exp(-x) / Gamma(alpha)), to an absolute accuracy of `bits`. Im A(-x) is
  /// minus its exp.
  Real log_jump(const Real& x, slong bits);

  /// A bound on |A(s)| over the cut plane and both sides of the cut, where |s| >= `size`.
  [[nodiscard]] Real crude_bound(const Real& size) const;
  /// A bound on |A(s)| at `distance` from the cut. At k times that distance, a kth of it is a bound.
  [[nodiscard]] Real bound_at_distance(const Real& distance) const;
  /// A bound on |A| over a disc whose centre has Im >= 0; below the cut, on its continuation from above.
  Real continued_bound(const Complex& centre, const Real& radius);
  /// For alpha > 0: a bound on |1 - A(s)| up to the cut, where |s| <= `size`.
  [[nodiscard]] Real complement_bound(const Real& size) const;

 private:
  [[nodiscard]] bool rises() const { return alpha_ <= -1; }
  /// For the shape `base_alpha_`, without the scale.
  Complex base_at(const Complex& s, slong bits);
  Complex rising_at(const Complex& s, slong bits);
  /// log Gamma(|alpha|), to an absolute accuracy of `bits`.
  const Real& log_gamma(slong bits);
  /// A bound on |A'| over a ball with Im >= 0.
  Real slope_bound(const Complex& s);
  /// For alpha <= -1: bounds on the two parts of A = Gamma(-alpha) s^alpha exp(s) - R(s).
  Real branch_bound(const Real& least_size, const Real& most_real);
  [[nodiscard]] Real regular_bound(const Real& most_real) const;

  Rational alpha_, scale_;
  /// alpha, raised by a whole number into (-1, 0] if it is below that.
  Rational base_alpha_;
  Stop stop_;
  Real rough_alpha_;
  slong whole_input_guard_;
  LomaxSeries series_;
  /// At the highest precision asked so far.
  Real log_gamma_;
};

/// A bound on |A'(s)| up to the cut, where |s| >= `size` and alpha > -1, without the scale.
Real falling_slope_bound(const Rational& alpha, const Real& size);

}  // namespace paretosum::detail::inversion
