#include "convolution/delay/count/count_tail.hpp"

#include <algorithm>

#include "convolution/delay/count/rounded_term.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::delay {
namespace {

constexpr slong bound_bits = 60;

Bound no_bound() {
  Bound bound;
  mag_inf(bound.get());
  return bound;
}

Real as_exact(const Bound& bound) {
  Real value = Real::zero(bound_bits);
  arf_set_mag(arb_midref(value.get()), bound.get());
  return value;
}

/// The ball from 0 to `bound`.
Real up_to(const Bound& bound) {
  Real half = as_exact(bound * Bound(1, -1));
  half.add_error(half.midpoint());
  return half;
}

/// P(N = m + 1) / P(N = m) is rate / spread times this.
Rational mass_ratio(const StandardCount& count, unsigned long m) {
  return (count.size() + whole(m) * count.dispersion()) / (m + 1);
}

/// (C0): sums over m >= first of P(N = m) phi^m m^power, by a geometric series.
class TailSums {
 public:
  TailSums(const StandardCount& count, unsigned long first, const Real& first_mass)
      : first_(first),
        first_mass_(first_mass.at(bound_bits)),
        ratio_(count.rate(bound_bits) / count.spread(bound_bits) *
               Real(std::max(mass_ratio(count, first), Rational(count.dispersion())), bound_bits)) {}

  Bound operator()(const Real& phi, const Rational& power) const {
    const Real exponent(power, bound_bits);
    const Real first(first_, bound_bits);
    const Real gap = 1 - ratio_ * phi * pow(1 + 1 / first, exponent);
    return gap.is_positive() ? Bound(first_mass_ * pow(phi, first_) * pow(first, exponent) / gap)
                             : no_bound();
  }

 private:
  unsigned long first_;
  Real first_mass_, ratio_;
};

}  // namespace

std::vector<Real> count_masses(const StandardCount& count, unsigned long last, slong precision) {
  const Real odds = count.rate(precision) / count.spread(precision);
  std::vector<Real> masses{count.mass(0, precision).at(precision)};
  for (unsigned long m = 0; m < last; ++m) {
    masses.push_back(masses.back() * odds * Real(mass_ratio(count, m), precision));
  }
  return masses;
}

Real highest_density(const Term& term) {
  return term_density(term, term.alpha < -1 ? term.cell_width : Rational(0), bound_bits);
}

CountTail::CountTail(const StandardLaw& law, Primitive primitive, const Cut& cut, const Real& mean,
                     slong precision)
    : primitive_(primitive),
      mass_(1, precision),
      first_moment_(law.count.mean(precision)),
      start_(law.offset * (cut.last + 1)),
      grid_end_(power_of_two(cut.octave)),
      tilt_(cut.tilt),
      far_(no_bound()) {
  const std::vector<Real> masses = count_masses(law.count, cut.last + 1, precision);
  for (unsigned long m = 0; m <= cut.last; ++m) {
    mass_ -= masses[m];
    first_moment_ -= masses[m] * m;
  }
  first_moment_ *= mean;

  const TailSums sum(law.count, cut.last + 1, masses.back());
  const Real one(1, bound_bits);
  const Real phi = as_exact(RoundedTerm(law, cut.octave).discount(tilt_));
  const Real density = highest_density(law.term);
  if (primitive == Primitive::pdf) {
    anywhere_ = Bound(density) * sum(one, 1);
    tilted_ = Bound(density / phi) * sum(phi, 1);
  } else {
    anywhere_ = primitive == Primitive::stoploss ? Bound(mean) * sum(one, 1) : sum(one, 0);
    tilted_ = sum(phi, 0);
  }

  const Rational& alpha = law.term.alpha;
  if (alpha <= (primitive == Primitive::stoploss ? 1 : 0)) return;
  if (law.term.is_bounded()) power_end_ = law.term.cell_width;
  const Rational decay = primitive == Primitive::pdf ? Rational(alpha + 1) : alpha;
  const Rational integrated = primitive == Primitive::pdf        ? Rational(1)
                              : primitive == Primitive::stoploss ? Rational(alpha * (alpha - 1))
                                                                 : alpha;
  const Real stretch = pow(Real(Rational(1 + law.offset), bound_bits), Real(decay, bound_bits));
  far_ = Bound(density * stretch / Real(integrated, bound_bits)) * sum(one, decay + 1);
  power_ = Real(primitive == Primitive::stoploss ? Rational(alpha - 1) : decay, bound_bits);
}

Bound CountTail::on_the_left(const Rational& t, const Real& rough_t) const {
  if (t < start_) return {};
  if (t >= grid_end_) return no_bound();
  Bound growth = tilt_ * Bound(rough_t);
  mag_exp(growth.get(), growth.get());
  return primitive_ == Primitive::stoploss ? tilted_ * growth * Bound(rough_t) : tilted_ * growth;
}

Bound CountTail::on_the_right(const Rational& t, const Real& rough_t) const {
  if (mag_is_inf(far_.get()) != 0 || (power_end_ && t >= *power_end_)) return anywhere_;
  return std::min(anywhere_, far_ * Bound(exp(-power_ * log1p(rough_t))));
}

Real CountTail::at(const Rational& t) const {
  const Real rough_t(t, bound_bits);
  const Bound left = on_the_left(t, rough_t);
  const Bound right = on_the_right(t, rough_t);
  if (primitive_ == Primitive::pdf) return up_to(std::min(left, right));

  // (C4): the two sides differ by what is known, so the smaller bound serves both.
  const bool wants_left = primitive_ == Primitive::cdf;
  const Real known =
      primitive_ == Primitive::stoploss ? first_moment_ - mass_ * Real(t, mass_.precision()) : mass_;
  const Bound& own = wants_left ? left : right;
  const Bound& other = wants_left ? right : left;
  if (!(other + Bound(known.radius()) < own)) return up_to(own);
  return primitive_ == Primitive::stoploss ? known + up_to(other) : known - up_to(other);
}

}  // namespace paretosum::detail::delay
