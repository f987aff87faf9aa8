#include "convolution/lattice/stencil.hpp"

#include <cmath>
#include <numbers>

namespace paretosum::detail::lattice {
namespace {

slong degree_for(slong bits) {
  double degree = 6;
  while (degree * std::log2(2 * degree / (std::numbers::pi * std::numbers::e)) <
         static_cast<double>(bits) + 16)
    degree += 2;
  return static_cast<slong>(degree);
}

/// (S1) and (S2).
Real stencil_error(const Real& turn, slong radius, slong degree) {
  const auto nodes = static_cast<std::uint64_t>(2 * radius + 1);
  const Real interpolation = pow(turn.at(64), nodes) / (2 * nodes * binomial(nodes - 1, radius, 64));
  const Real circle(std::max<slong>(1, degree / 3), 64_bits);
  const Real high_powers =
      nodes * circle * exp(Real::pi(64) * circle) / pow(2 * circle, static_cast<std::uint64_t>(degree));
  return interpolation + high_powers;
}

}  // namespace

Stencil::Stencil(const Real& turn, slong bits, Work& work)
    : Stencil(turn, std::lround(stencil_radius(turn.estimate(), static_cast<double>(bits))), degree_for(bits),
              bits + 24, work) {}

Stencil::Stencil(const Real& turn, slong radius, slong degree, slong precision, Work& work)
    : radius_(radius),
      degree_(degree),
      precision_(precision),
      coefficients_((radius + 1) * degree),
      error_(stencil_error(turn, radius, degree)),
      work_(&work) {
  // Node 0 has the product of 1 - x^2 / i^2.
  std::vector<Real> middle(degree, Real::zero(precision));
  middle[0] += Real(1, precision);
  for (slong i = 1; i <= radius; ++i) {
    for (slong k = degree - 2; k >= 2; k -= 2) middle[k] -= middle[k - 2] / (i * i);
  }
  for (slong k = 0; k < degree; ++k) arb_set(coefficients_[k], middle[k].get());

  // Node j has that times (-1)^j r!^2 / ((r - j)! (r + j)!) x / (x - j).
  Real factor(1, precision);
  for (slong j = 1; j <= radius; ++j) {
    work.spend(0.2 * static_cast<double>(degree) * density_seconds(static_cast<double>(precision)));
    factor = -factor * (radius - j + 1) / (radius + j);
    Real quotient = Real::zero(precision);
    for (slong k = 1; k < degree; ++k) {
      quotient = (quotient - middle[k - 1]) / j;
      arb_mul(coefficients_[j * degree + k], factor.get(), quotient.get(), precision);
    }
  }
}

Weights Stencil::weights(slong node, const std::vector<PointMass>& points) const {
  const double product = 0.03 * density_seconds(static_cast<double>(precision_));
  RealVector moments(degree_);
  for (const PointMass& point : points) {
    work_->spend(product * static_cast<double>(degree_));
    Real power = point.mass.at(precision_);
    const Real place = point.place.at(precision_);
    for (slong k = 0; k < degree_; ++k, power *= place)
      arb_add(moments[k], moments[k], power.get(), precision_);
  }
  work_->spend(0.4 * product * static_cast<double>(radius_ * degree_));
  std::vector<Real> balls(2 * radius_ + 1);
  Real even = Real::zero(precision_), odd = Real::zero(precision_);
  for (slong j = 0; j <= radius_; ++j) {
    arb_dot(even.get(), nullptr, 0, coefficients_[j * degree_], 2, moments[0], 2, degree_ / 2, precision_);
    arb_dot(odd.get(), nullptr, 0, coefficients_[j * degree_ + 1], 2, moments[1], 2, degree_ / 2, precision_);
    balls[radius_ + j] = even + odd;
    balls[radius_ - j] = even - odd;
  }
  return {node - radius_, balls, error_ * Real(moments[0], 48_bits)};
}

}  // namespace paretosum::detail::lattice
