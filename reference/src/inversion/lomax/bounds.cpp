#include "inversion/lomax/rising.hpp"
#include "inversion/lomax/transform.hpp"
#include "inversion/sizes.hpp"

// docs/proofs/inversion.md, "Bounds up to the cut" and "A density that does not fall".
namespace paretosum::detail::inversion {
namespace {

/// What turning the ray of integration costs.
Real turning_factor(const Real& alpha) { return 4 * sqrt(max(alpha, Real()) + 1); }

/// A bound on A(size), without the scale, for alpha > -1.
Real falling_bound(const Rational& alpha, const Real& size) {
  const Real shape(alpha, bound_bits);
  if (alpha > 0) return 1 / max(shape, size.at(bound_bits));
  const Real span = log1p(1 / size.at(bound_bits));
  return exp(-shape * span) * span * 3 / 2;
}

}  // namespace

Real falling_slope_bound(const Rational& alpha, const Real& size) {
  return 9 * (max(Real(alpha, bound_bits), Real()) + 1) * falling_bound(alpha, size) / size;
}

Real LomaxTransform::crude_bound(const Real& size) const {
  if (rises()) return rising_bound(alpha_, size);
  return turning_factor(rough_alpha_) * Real(scale_, bound_bits) * falling_bound(alpha_, size);
}

Real LomaxTransform::bound_at_distance(const Real& distance) const {
  return rises() ? rising_bound(alpha_, distance) : Real(scale_, bound_bits + whole_input_guard_) / distance;
}

Real LomaxTransform::complement_bound(const Real& size) const {
  const Rational exponent = std::min(Rational(1), Rational(alpha_ * 9 / 10));
  const slong precision = bound_bits + whole_input_guard_;
  Real ratio(Rational(alpha_ - exponent), precision);
  arb_rising(ratio.get(), ratio.get(), Real(exponent, precision).get(), precision);
  // 1 - A(size) <= size^exponent Gamma(alpha - exponent) / Gamma(alpha)
  return turning_factor(rough_alpha_) * pow(size.at(2 * bound_bits), Real(exponent, 2 * bound_bits)) / ratio;
}

Real LomaxTransform::branch_bound(const Real& least_size, const Real& most_real) {
  const slong precision = bound_bits + whole_input_guard_;
  const Real power = Real(alpha_, precision) * log(least_size.at(precision));
  return exp((log_gamma(bound_bits).at(precision) + power + most_real).at(bound_bits).upper());
}

Real LomaxTransform::regular_bound(const Real& most_real) const {
  return exp(max(Real(), most_real.at(bound_bits) + rough_alpha_ + 1).upper());
}

Real LomaxTransform::slope_bound(const Complex& s) {
  const Real least = s.size_below();
  if (!rises()) return Real(scale_, bound_bits) * falling_slope_bound(alpha_, least);
  const Real most_real = s.real().upper();
  const Real by_parts =
      branch_bound(least, most_real) * (1 - rough_alpha_ / least) + regular_bound(most_real);
  return min(by_parts.upper(), (-rough_alpha_ * crude_bound(least) / least).upper());
}

Real LomaxTransform::continued_bound(const Complex& centre, const Real& radius) {
  const Real size = abs(centre);
  if (!certainly_less(radius, size)) return Real::unknown(bound_bits);
  const Real least = (size - radius).lower();
  const Real most_real = (centre.real() + radius).upper();
  const bool crosses_cut = !centre.real().is_positive() && !certainly_less(radius, centre.imag());
  Real bound = crude_bound(least);
  if (rises()) {
    const Real branch = branch_bound(least, most_real);
    return min((branch + regular_bound(most_real)).upper(),
               (crosses_cut ? bound + 2 * branch : bound).upper());
  }
  if (!crosses_cut) return bound;
  // Below the cut A gains 2 pi scale s^alpha exp(s) / Gamma(alpha + 1), in modulus.
  const Real farthest = (size + radius).upper();
  const Real log_factor = alpha_ > 0 ? log_jump(farthest, bound_bits) + farthest
                                     : log(Real::pi(bound_bits)) + rough_alpha_ * log(least);
  return bound + 2 * exp((log_factor + most_real).at(bound_bits).upper());
}

}  // namespace paretosum::detail::inversion
