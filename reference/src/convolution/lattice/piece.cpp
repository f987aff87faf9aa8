#include "convolution/lattice/piece.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "law/rationals.hpp"

namespace paretosum::detail::lattice {

Piece::Piece(Real log_height, Rational gamma, Rational tilt, Rational from, End to)
    : log_height_(std::move(log_height)),
      gamma_(std::move(gamma)),
      tilt_(std::move(tilt)),
      from_(std::move(from)),
      to_(std::move(to)),
      real_gamma_(real(gamma_)),
      real_tilt_(real(tilt_)) {}

Piece::Piece(const StandardLaw& law, const Rational& tilt, Rational from, End to, slong precision)
    : Piece(log(term_density(law.term, 0, precision).at(precision)) +
                Real(Rational(tilt * law.offset), precision),
            law.term.alpha + 1, tilt, std::move(from), std::move(to)) {}

Piece Piece::times(const Real& factor, int power) const {
  return {log_height_ + log(factor.at(precision())), gamma_ - power, tilt_, from_, to_};
}

Real Piece::density(const Real& z) const {
  Real exponent = log_height_ + real_tilt_ * z;
  if (gamma_ != 0) exponent -= real_gamma_ * log1p(z);
  return exp(std::move(exponent));
}

End Piece::turning_point() const {
  if (gamma_ * tilt_ <= 0) return to_;
  const Rational point = std::max<Rational>(from_, gamma_ / tilt_ - 1);
  return to_ ? std::min(point, *to_) : point;
}

Real Piece::peak(const Rational& a, const Rational& b) const {
  // log d is convex for gamma >= 0, and else concave.
  if (gamma_ * tilt_ <= 0) return density(gamma_ > 0 || tilt_ < 0 ? a : b).upper();
  if (gamma_ > 0) return max(density(a), density(b)).upper();
  return density(std::clamp<Rational>(gamma_ / tilt_ - 1, a, b)).upper();
}

Real Piece::peak() const { return peak(from_, to_.value_or(from_)); }

Real Piece::lump(const Rational& a, const Rational& b) const {
  const Real tilted = hull(exp(log_height_ + real_tilt_ * real(a)), exp(log_height_ + real_tilt_ * real(b)));
  return tilted * power_integral(1 - gamma_, a, b, precision());
}

Real power_integral(const Rational& power, const Rational& a, const End& b, slong precision) {
  const Real p(power, precision);
  const Real start = exp(p * log1p(Real(a, precision)));
  if (!b) return -start / p;
  Real length = log1p(Real(Rational((*b - a) / (1 + a)), precision));
  return power == 0 ? length : start * expm1(p * length) / p;
}

End end_of(const Term& term) { return term.is_bounded() ? End(term.cell_width) : std::nullopt; }

Real tilted_atom(const StandardLaw& law, const Rational& tilt, slong precision) {
  if (law.term.model != Model::censored) return Real::zero(precision);
  const Rational exponent = tilt * (law.offset + law.term.cell_width);
  return mass_beyond(law.term, 1, precision) * exp(Real(exponent, precision));
}

Real upper_mean(const StandardLaw& law, const Rational& from, slong precision) {
  const Term& term = law.term;
  const End end = end_of(term);
  // The two integrals agree to about the size of z.
  const double small = std::max(end ? -rough_log2(*end) : 0.0, rough_log2(term.alpha));
  precision += static_cast<slong>(std::max(0.0, small));
  const Real mass = power_integral(-term.alpha, from, end, precision);
  const Real moment = power_integral(1 - term.alpha, from, end, precision) - mass;
  return term_density(term, 0, precision) * (moment + Real(law.offset, precision) * mass) +
         tilted_atom(law, 0, precision) * Real(Rational(law.offset + term.cell_width), precision);
}

}  // namespace paretosum::detail::lattice
