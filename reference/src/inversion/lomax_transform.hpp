#pragma once

#include "ball/complex.hpp"
#include "inversion/lomax_series.hpp"

namespace paretosum::detail::inversion {

/// A(s) = E exp(-sZ) for a Lomax Z of scale 1, continued to the plane cut along the negative axis.
/// It keeps tables, so it serves one thread.
class LomaxTransform {
 public:
  explicit LomaxTransform(const Rational& alpha, const Stop& stop = {});

  [[nodiscard]] const Rational& alpha() const { return alpha_; }

  /// A(s) to about `bits`, for Im s >= 0, where s has input_bits(bits). On the cut it is the limit from
  /// above, and its imaginary part has `jump_bits` of its own size too.
  Complex at(const Complex& s, slong bits, slong jump_bits = 0);
  [[nodiscard]] slong input_bits(slong bits) const { return bits + whole_input_guard_; }

  /// A'(s), from A(s). It loses about log2(|s| + alpha) bits, on the scale of A(s) / s.
  [[nodiscard]] Complex derivative(const Complex& s, const Complex& value) const;

  /// log(pi x^alpha exp(-x) / Gamma(alpha)), to an absolute accuracy of `bits`: Im A(-x) is minus its exp.
  Real log_jump(const Real& x, slong bits);

  /// A bound on |A(s)| over the cut plane and both sides of the cut, where |s| >= `size`.
  [[nodiscard]] Real crude_bound(const Real& size) const;
  /// A bound on |1 - A(s)| there, where |s| <= `size`.
  [[nodiscard]] Real complement_bound(const Real& size) const;

 private:
  Complex at_exact(const Complex& s, slong bits);
  /// A bound on |A'(s)| where |s| >= `size`.
  [[nodiscard]] Real slope_bound(const Real& size) const;

  Rational alpha_;
  Stop stop_;
  Real rough_alpha_;
  /// 4 sqrt(alpha + 1): what turning the ray of integration costs.
  Real turning_factor_;
  slong whole_input_guard_;
  LomaxSeries series_;
  /// log(pi / Gamma(alpha)), at the highest precision asked so far.
  Real log_jump_scale_;
};

}  // namespace paretosum::detail::inversion
