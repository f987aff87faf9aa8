#include "convolution/delay/table/boundary.hpp"

#include <algorithm>
#include <cmath>

#include "convolution/delay/plan/logarithms.hpp"

namespace paretosum::detail::delay {
namespace {

/// The integral of (1 + z)^-alpha - q from t to L.
Real stoploss_of_one_term(const StandardLaw& law, const Rational& t, slong precision) {
  const Real at_t = exp(Real(Rational(1 - law.term.alpha), precision) * log1p(Real(t, precision)));
  if (!law.term.is_bounded()) return at_t / Real(Rational(law.term.alpha - 1), precision);
  // What is left is the same integral from 0, for a narrower cell. Its terms cancel where that or alpha is
  // small.
  const Rational narrower = (law.term.cell_width - t) / (1 + t);
  const double cancelled = std::max(0.0, -rough_log2(law.term.alpha)) + std::max(0.0, -rough_log2(narrower));
  const slong bits = precision + std::lround(cancelled);
  const Real width(narrower, bits);
  const Real log_top = log1p(width);
  const Real power(Rational(1 - law.term.alpha), bits);
  const Real integral_of_tail = law.term.alpha == 1 ? log_top : expm1(power * log_top) / power;
  return at_t * (integral_of_tail - width * exp(-Real(law.term.alpha, bits) * log_top)).at(precision);
}

}  // namespace

Boundary::Boundary(const StandardLaw& law, Primitive primitive, slong precision)
    : law_(law),
      primitive_(primitive),
      zero_(Real::zero(precision)),
      alpha_(law.term.alpha, precision),
      cell_width_(law.term.cell_width, precision),
      q_(zero_),
      p_(1, precision),
      first_moment_(primitive == Primitive::stoploss ? stoploss_of_one_term(law, 0, precision) : zero_) {
  if (!law.term.is_bounded()) return;
  const Real log_q = -alpha_ * log1p(cell_width_);
  q_ = exp(log_q);
  p_ = -expm1(log_q);
}

int Boundary::order() const {
  if (primitive_ == Primitive::pdf) return 1;
  return primitive_ == Primitive::stoploss ? -1 : 0;
}

Line Boundary::below(std::uint64_t k) const {
  if (primitive_ == Primitive::sf) return {pow(p_, k), zero_};
  if (primitive_ != Primitive::stoploss) return {zero_, zero_};
  return {k == 0 ? zero_ : first_moment_ * k * pow(p_, k - 1), pow(p_, k)};
}

Real Boundary::above(std::uint64_t k) const { return primitive_ == Primitive::cdf ? pow(p_, k) : zero_; }

Real Boundary::one_term(const Rational& t) const {
  const slong precision = zero_.precision();
  if (primitive_ == Primitive::stoploss) return stoploss_of_one_term(law_, t, precision);
  const Real offset(t, precision);
  const Real tail = exp(-alpha_ * log1p(offset));
  return primitive_ == Primitive::pdf ? alpha_ * tail / (1 + offset) : tail - q_;
}

Real Boundary::at_start(std::uint64_t k, const Rational& t) const {
  if (t == 0) return primitive_ == Primitive::pdf && k == 1 ? alpha_ : below(k).value;
  // (T1): some term is at least t / k.
  const Real value = k == 1 ? one_term(t) : hull(zero_, one_term(t / k) * k);
  return primitive_ == Primitive::cdf ? pow(p_, k) - value : value;
}

Real Boundary::at_top(std::uint64_t k) const {
  return primitive_ == Primitive::pdf && k == 1 ? alpha_ * q_ / (1 + cell_width_) : above(k);
}

}  // namespace paretosum::detail::delay
