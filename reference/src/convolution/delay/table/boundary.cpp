#include "convolution/delay/table/boundary.hpp"

#include <algorithm>
#include <cmath>

#include "convolution/delay/panel/panel_solver.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::delay {
namespace {

/// The integral of (1 + z)^(power - 1) from 0 to `width`.
Real integral_of_power(const Rational& power, const Rational& width, slong precision) {
  const Real log_top = log1p(Real(width, precision));
  return power == 0 ? log_top : expm1(Real(power, precision) * log_top) / Real(power, precision);
}

/// The integral of (z - t) g(z) from t to L.
Real stoploss_of_one_term(const Term& term, const Rational& t, slong precision) {
  const Rational& alpha = term.alpha;
  const Real at_t = exp(Real(Rational(1 - alpha), precision) * log1p(Real(t, precision)));
  if (!term.is_bounded()) return at_t / Real(Rational(alpha - 1), precision);
  // What is left is the same integral from 0, for a narrower cell. Its terms cancel where that is small or
  // alpha is large.
  const Rational narrower = (term.cell_width - t) / (1 + t);
  const double cancelled = std::max(0.0, rough_log2(alpha)) + std::max(0.0, -rough_log2(narrower));
  const slong bits = precision + std::lround(cancelled);
  const Real moment =
      integral_of_power(1 - alpha, narrower, bits) - integral_of_power(-alpha, narrower, bits);
  return at_t * Real(density_at_zero(alpha), precision) * moment.at(precision);
}

}  // namespace

Boundary::Boundary(const Term& term, Primitive primitive, slong precision)
    : term_(term),
      primitive_(primitive),
      zero_(Real::zero(precision)),
      alpha_(term.alpha, precision),
      c_(density_at_zero(term.alpha), precision),
      cell_width_(term.cell_width, precision),
      q_(zero_),
      p_(1, precision),
      first_moment_(primitive == Primitive::stoploss ? stoploss_of_one_term(term, 0, precision) : zero_) {
  if (!term.is_bounded()) return;
  q_ = exp(-alpha_ * log1p(cell_width_));
  p_ = c_ * integral_of_power(-term.alpha, term.cell_width, precision);
}

Real Boundary::mean() const {
  return term_.model == Model::truncated ? first_moment_ / p_ : first_moment_ + q_ * cell_width_;
}

int Boundary::order() const {
  if (primitive_ == Primitive::pdf) return 1;
  return primitive_ == Primitive::stoploss ? -1 : 0;
}

Line Boundary::below(unsigned long k) const {
  if (primitive_ == Primitive::sf) return {pow(p_, k), zero_};
  if (primitive_ != Primitive::stoploss) return {zero_, zero_};
  return {k == 0 ? zero_ : first_moment_ * k * pow(p_, k - 1), pow(p_, k)};
}

Real Boundary::above(unsigned long k) const { return primitive_ == Primitive::cdf ? pow(p_, k) : zero_; }

Real Boundary::one_term(const Rational& t) const {
  const slong precision = zero_.precision();
  if (primitive_ == Primitive::stoploss) return stoploss_of_one_term(term_, t, precision);
  const Real offset(t, precision);
  const Real tail = exp(-alpha_ * log1p(offset));
  return primitive_ == Primitive::pdf ? alpha_ * tail / (1 + offset) : tail - q_;
}

Real Boundary::at_start(unsigned long k, const Rational& t) const {
  if (t == 0) return primitive_ == Primitive::pdf && k == 1 ? c_ : below(k).value;
  // (T1): some term is at least t / k.
  const Real value = k == 1 ? one_term(t) : hull(zero_, one_term(t / k) * k);
  return primitive_ == Primitive::cdf ? pow(p_, k) - value : value;
}

Real Boundary::at_top(unsigned long k) const {
  return primitive_ == Primitive::pdf && k == 1 ? c_ * q_ / (1 + cell_width_) : above(k);
}

}  // namespace paretosum::detail::delay
