#include "convolution/boundary.hpp"

#include <algorithm>
#include <cmath>

#include "convolution/mesh.hpp"

namespace paretosum::detail::convolution {
namespace {

Real first_moment(const StandardLaw& law, slong precision) {
  if (!law.is_bounded()) return Real(Rational(1 / (law.alpha - 1)), precision);
  // The two terms cancel where alpha or L is small.
  const double cancelled = std::max(0.0, -log2_of(law.alpha)) + std::max(0.0, -log2_of(law.cell_width));
  const slong bits = precision + std::lround(cancelled);
  const Real width(law.cell_width, bits);
  const Real log_top = log1p(width);
  const Real power(Rational(1 - law.alpha), bits);
  const Real integral_of_tail = law.alpha == 1 ? log_top : expm1(power * log_top) / power;
  return (integral_of_tail - width * exp(-Real(law.alpha, bits) * log_top)).at(precision);
}

}  // namespace

Boundary::Boundary(const StandardLaw& law, Primitive primitive, slong precision)
    : primitive_(primitive),
      zero_(Real::zero(precision)),
      alpha_(law.alpha, precision),
      cell_width_(law.cell_width, precision),
      q_(zero_),
      p_(1, precision),
      first_moment_(primitive == Primitive::stoploss ? first_moment(law, precision) : zero_) {
  if (!law.is_bounded()) return;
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

Real Boundary::at_bottom(std::uint64_t k) const {
  return primitive_ == Primitive::pdf && k == 1 ? alpha_ : below(k).value;
}

Real Boundary::at_top(std::uint64_t k) const {
  return primitive_ == Primitive::pdf && k == 1 ? alpha_ * q_ / (1 + cell_width_) : above(k);
}

}  // namespace paretosum::detail::convolution
