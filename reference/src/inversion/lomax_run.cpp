#include "inversion/lomax_run.hpp"

#include <optional>

#include "inversion/power_sums.hpp"
#include "inversion/sizes.hpp"

// docs/proofs/shared-contours.md, "The transform at a run of nodes".
namespace paretosum::detail::inversion {
namespace {

constexpr std::size_t shortest_taylor_run = 4;

/// Most of the way from a point to the cut.
Real reach_from(const Complex& centre) {
  return ((centre.real().is_positive() ? centre.size_below() : centre.imag().at(bound_bits)) * 15 / 16)
      .lower();
}

/// The precision of term k, where the terms fall evenly to nothing.
slong falling_precision(slong precision, slong k, slong terms) {
  return precision - (precision - 40) * k / terms;
}

RealVector sums_of_parts(const ComplexVector& values, slong precision) {
  RealVector sums(values.size());
  for (slong k = 0; k < sums.size(); ++k)
    arb_add(sums[k], acb_realref(values[k]), acb_imagref(values[k]), precision);
  return sums;
}

}  // namespace

slong LomaxTaylor::terms_for(const Complex& centre, const Real& radius, slong bits) {
  const double gain = reach_from(centre).log2_estimate() - radius.log2_estimate();
  return 2 + whole_bits(static_cast<double>(bits + 6) / std::max(gain, 1e-6));
}

LomaxTaylor::LomaxTaylor(LomaxTransform& lomax, Complex centre, slong terms, slong precision)
    : centre_(std::move(centre)),
      precision_(precision),
      coefficients_(terms),
      reach_(reach_from(centre_)),
      bound_(lomax.continued_bound(centre_, reach_)) {
  const Complex value = lomax.at(centre_, precision);
  acb_set(coefficients_[0], value.get());
  acb_set(coefficients_[1], lomax.derivative(centre_, value).get());
  const Complex reciprocal = inverse(centre_.at(precision));
  Complex factor = centre_.at(precision) + Real(lomax.alpha(), precision);
  // (k + 1) c a[k + 1] = (c + alpha - k) a[k] + a[k - 1]
  for (slong k = 1; k + 1 < terms; ++k) {
    const slong bits = falling_precision(precision, k, terms);
    acb_ptr next = coefficients_[k + 1];
    acb_sub_ui(factor.get(), factor.get(), 1, precision);
    acb_dot(next, coefficients_[k - 1], 0, coefficients_[k], 1, factor.get(), 1, 1, bits);
    acb_mul(next, next, reciprocal.get(), bits);
    acb_div_ui(next, next, k + 1, bits);
  }
  part_sums_ = sums_of_parts(coefficients_, precision);
}

Complex LomaxTaylor::at(const Complex& s) const {
  const Complex w = (s - centre_).at(precision_);
  const slong terms = std::min(coefficients_.size(), terms_for(centre_, w.size_above(), precision_));
  const slong block = 1 + whole_bits(0.7 * std::sqrt(static_cast<double>(terms)));
  const ComplexVector powers = powers_of(w, block + 1);
  const RealVector power_sums = sums_of_parts(powers, precision_);
  Complex sum = Complex::zero(precision_);
  for (slong start = (terms - 1) / block * block; start >= 0; start -= block) {
    const slong bits = falling_precision(precision_, start, terms);
    const auto dot = [&](arb_srcptr left, arb_srcptr right, slong stride) {
      Real value = Real::zero(bits);
      arb_dot(value.get(), nullptr, 0, left, stride, right, stride, std::min(block, terms - start), bits);
      return value;
    };
    // Three real products make a complex one.
    const Real reals = dot(acb_realref(coefficients_[start]), acb_realref(powers[0]), 2);
    const Real imaginaries = dot(acb_imagref(coefficients_[start]), acb_imagref(powers[0]), 2);
    const Complex part(reals - imaginaries, dot(part_sums_[start], power_sums[0], 1) - reals - imaginaries);
    acb_mul(sum.get(), sum.get(), powers[block], bits);
    acb_add(sum.get(), sum.get(), part.get(), bits);
  }
  const Real ratio = w.size_above() / reach_;
  if (!(1 - ratio).is_positive()) return Complex::unknown(precision_);
  sum.add_error(bound_ * pow(ratio, static_cast<std::uint64_t>(terms)) / (1 - ratio));
  return sum;
}

std::vector<Complex> lomax_at_run(LomaxTransform& lomax, const std::vector<Complex>& points, slong bits) {
  const Complex centre = ldexp(points.front() + points.back(), -1).at(24).midpoint();
  const Real radius = max((points.front() - centre).size_above(), (points.back() - centre).size_above());
  const slong terms = LomaxTaylor::terms_for(centre, radius, bits);
  // The recurrence magnifies errors like the solution exp(s) s^alpha, and the derivative loses a few bits.
  const Real spread = centre.size_above() + abs(Real(lomax.alpha(), bound_bits));
  const slong loss = whole_bits(2.5 * (spread * radius / centre.size_above()).estimate()) + 8;

  std::optional<LomaxTaylor> series;
  if (points.size() >= shortest_taylor_run && terms < 10 + bits * 2 / 3 && loss < 12 + bits / 3)
    series.emplace(lomax, centre, terms, std::max(bits + loss, slong{48}));
  std::vector<Complex> values;
  for (const Complex& s : points) {
    if (series) {
      values.push_back(series->at(s).at(bits));
      if (values.back().accurate_bits() >= bits - 8) continue;
      values.pop_back();
    }
    values.push_back(lomax.at(s, bits));
  }
  return values;
}

}  // namespace paretosum::detail::inversion
