#pragma once

#include "convolution/delay/panel/error_growth.hpp"
#include "convolution/delay/panel/mesh.hpp"
#include "convolution/delay/panel/panel_function.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::delay {

/// The c of g(z) = c (1 + z)^(-alpha - 1).
inline Rational density_at_zero(const Rational& alpha) { return alpha > 0 ? alpha : Rational(1); }

/// One convolution step, as the equation (t + k) y' + (k alpha + order) y = k c r.
class StepEquation {
 public:
  StepEquation(const Rational& alpha, unsigned long terms, int order);

  unsigned long k;
  /// k alpha + order and k c, over one denominator.
  Integer rate, weight, denominator;
  Range size_of_rate;
  Bound size_of_weight;
};

/// Solves a StepEquation on one panel after another, reusing its storage.
/// The proofs are in docs/proofs/convolution.md, "One panel".
class PanelSolver {
 public:
  /// Each panel is rounded to about `precision` bits of its own largest value, and long factors of the
  /// recurrence to about `factor_precision` bits.
  PanelSolver(slong precision, slong factor_precision, const Stop& stop)
      : precision_(precision), factor_precision_(factor_precision), stop_(stop) {}

  void set_precision(slong precision) { precision_ = precision; }

  /// On entry `function` encloses r on the panel of the given cell, and `value` holds y at the edge where
  /// `direction` starts. On return `function` encloses y, and `value` holds y at the other edge.
  void solve(const StepEquation& equation, const Panel& panel, unsigned long cell, Direction direction,
             PanelFunction& function, Real& value);

 private:
  /// (m + 1) divisor 2^shift c[m+1] = weight r[m] - (rate + m slope) c[m]. Exact where `shift` is 0.
  struct Recurrence {
    Integer slope, rate, weight, divisor;
    slong shift = 0;
  };

  slong choose_unit(const PanelFunction& right_side, const Real& start, slong log2_weight, slong guard_bits);
  void set_recurrence(const StepEquation& equation, const Panel& panel, slong weight_shift, slong bits);
  void divide(Integer& quotient, std::size_t m);
  std::size_t solve_from_zero(const PanelFunction& right_side);
  std::size_t add_homogeneous(Integer term);
  [[nodiscard]] Integer value_at_centre(const StepEquation& equation, const Panel& panel, int side,
                                        const Integer& value_at_edge, slong guard_bits) const;
  [[nodiscard]] Bound residual(std::size_t equations, const PanelFunction& right_side) const;
  [[nodiscard]] Integer value_at_edge(int side) const;

  slong precision_, factor_precision_;
  const Stop& stop_;
  ErrorGrowth growth_;
  Recurrence recurrence_;
  PanelFunction solution_;
  std::vector<Bound> forcing_;
  /// t + k at the panel's centre, times the panel's denominator.
  Integer distance_;
  Integer even_, odd_, factor_, numerator_, divisor_;
};

}  // namespace paretosum::detail::delay
