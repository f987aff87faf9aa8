#include "inversion/lomax/walk.hpp"

#include <array>

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

// docs/proofs/shared-contours.md, "The transform at a run of nodes".
namespace paretosum::detail::inversion {
namespace {

constexpr std::array both_parts{&GaussianInteger::real, &GaussianInteger::imag};

/// Most of the way from a point to the cut.
Real reach_from(const Complex& centre) {
  return ((centre.real().is_positive() ? centre.size_below() : centre.imag().at(bound_bits)) * 15 / 16)
      .lower();
}

void add_product(GaussianInteger& sum, const GaussianInteger& a, const GaussianInteger& b) {
  mpz_addmul(sum.real.get_mpz_t(), a.real.get_mpz_t(), b.real.get_mpz_t());
  mpz_submul(sum.real.get_mpz_t(), a.imag.get_mpz_t(), b.imag.get_mpz_t());
  mpz_addmul(sum.imag.get_mpz_t(), a.real.get_mpz_t(), b.imag.get_mpz_t());
  mpz_addmul(sum.imag.get_mpz_t(), a.imag.get_mpz_t(), b.real.get_mpz_t());
}

void multiply(GaussianInteger& product, const GaussianInteger& a, const GaussianInteger& b) {
  product.real = a.real * b.real;
  product.imag = a.real * b.imag;
  mpz_submul(product.real.get_mpz_t(), a.imag.get_mpz_t(), b.imag.get_mpz_t());
  mpz_addmul(product.imag.get_mpz_t(), a.imag.get_mpz_t(), b.real.get_mpz_t());
}

/// Both parts are below 2 to this, in size.
slong height_of(const GaussianInteger& z) {
  return static_cast<slong>(
      std::max(mpz_sizeinbase(z.real.get_mpz_t(), 2), mpz_sizeinbase(z.imag.get_mpz_t(), 2)));
}

// These two round towards 0.
void shift_down(Integer& quotient, const Integer& a, slong bits) {
  mpz_tdiv_q_2exp(quotient.get_mpz_t(), a.get_mpz_t(), bits);
}

void divide(Integer& quotient, const Integer& a, const Integer& b) {
  if (b.fits_ulong_p()) {
    quotient = a / b.get_ui();  // which is quicker
  } else {
    quotient = a / b;
  }
}

GaussianInteger operator*(const GaussianInteger& a, const Integer& b) { return {a.real * b, a.imag * b}; }

/// z 2^exponent, exactly.
Complex ball_of(const GaussianInteger& z, slong exponent, slong precision) {
  Complex ball = Complex::zero(precision);
  arf_set_mpz(arb_midref(acb_realref(ball.get())), z.real.get_mpz_t());
  arf_set_mpz(arb_midref(acb_imagref(ball.get())), z.imag.get_mpz_t());
  return ldexp(std::move(ball), exponent);
}

/// Each part of the midpoint of z / 2^exponent, rounded up.
GaussianInteger integer_of(const Complex& z, slong exponent) {
  const auto part = [&](const Real& x) {
    return Integer(-floor_of(midpoint_rational(ldexp(-x, -exponent))));
  };
  return {part(z.real()), part(z.imag())};
}

}  // namespace

LomaxWalk::LomaxWalk(LomaxTransform& lomax, const Complex& start, slong grid, slong precision)
    : lomax_(&lomax),
      grid_(grid),
      precision_(precision),
      place_(integer_of(start, grid)),
      terms_(1),
      error_(Real::unknown(bound_bits)) {
  const Complex first = lomax.at(ball_of(place_, grid_, precision_), precision_);
  // The integers would be too long.
  if (!first.is_finite() || !(std::abs(first.log2_estimate()) < 1e4)) return;
  unit_ = std::min<slong>(std::lround(first.log2_estimate()) - precision_ - 8, 0);
  terms_[0] = integer_of(first, unit_);
  error_ = ldexp(first.radius(), -unit_) + 2;
}

slong LomaxWalk::terms_for(const Complex& s, const Real& distance, slong bits) {
  const double gain = reach_from(s).log2_estimate() - distance.log2_estimate();
  return 2 + whole_bits(static_cast<double>(bits + 6) / std::max(1e-6, gain));
}

Complex LomaxWalk::value() const {
  Complex ball = ball_of(terms_[0], unit_, precision_);
  ball.add_error(ldexp(error_, unit_));
  return ball;
}

// (k + 1) t[k + 1] = (w / c) (w t[k - 1] + (c + alpha - k) t[k]), with -kappa for w t[-1].
void LomaxWalk::fill_terms(const GaussianInteger& stride, slong count) {
  const Rational& alpha = lomax_->alpha();
  // In this scale `one` stands for 1, and `pitch` for 2^grid.
  const slong shift = std::max<slong>(-grid_, 0);
  const Integer one = alpha.get_den() << shift;
  const Integer pitch = alpha.get_den() << std::max<slong>(grid_, 0);
  const GaussianInteger w = stride * pitch;
  GaussianInteger turn;
  multiply(turn, stride, {place_.real, -place_.imag});
  const Integer norm = (place_.real * place_.real + place_.imag * place_.imag) * alpha.get_den();
  GaussianInteger factor = place_ * pitch;
  factor.real += Integer(alpha * one);

  if (std::ssize(terms_) < count) terms_.resize(count);
  GaussianInteger sum{Integer(-(alpha > 0 ? alpha : Rational(1)) * one) << -unit_, 0}, turned;
  Integer divisor;
  for (slong k = 0; k + 1 < count; ++k) {
    if (k > 0) multiply(sum, terms_[k - 1], w);
    add_product(sum, terms_[k], factor);
    multiply(turned, sum, turn);
    divisor += norm;
    for (const auto part : both_parts) {
      shift_down(turned.*part, turned.*part, shift);
      divide(terms_[k + 1].*part, turned.*part, divisor);
    }
    factor.real -= one;
  }
}

Complex LomaxWalk::polynomial_at(const Complex& z, slong count) const {
  const slong places = precision_ + 16;
  const GaussianInteger whole_z = integer_of(z, -places);
  GaussianInteger sum, short_z, product;
  slong height = 0;
  for (slong k = count - 1; k >= 0; --k) {
    // A small sum needs only the first places of z.
    const slong kept = std::min(places, height_of(sum) + 1);
    for (const auto part : both_parts) shift_down(short_z.*part, whole_z.*part, places - kept);
    multiply(product, sum, short_z);
    for (const auto part : both_parts) {
      shift_down(sum.*part, product.*part, kept);
      sum.*part += terms_[k].*part;
    }
    if (k > 0) height = std::max(height, height_of(terms_[k]));
  }
  const Real shift_of_z = z.radius() + ldexp(Real(2, 2_bits), -places);
  Complex value = ball_of(sum, unit_, precision_);
  value.add_error(ldexp((3 + ldexp(shift_of_z, height + 1)) * count, unit_));
  return value;
}

Complex LomaxWalk::step(const Complex& target, slong terms, const Complex& s) {
  GaussianInteger next = integer_of(target, grid_);
  const GaussianInteger stride{next.real - place_.real, next.imag - place_.imag};
  const Complex centre = ball_of(place_, grid_, precision_), w = ball_of(stride, grid_, precision_);
  const Complex offset = (s - centre).at(precision_);
  const Real reach = reach_from(centre), length = w.size_above(), distance = offset.size_above();
  if (terms < 1 || place_.imag < 0 || !error_.is_finite() || !certainly_less(length, reach) ||
      !certainly_less(4 * distance, w.size_below())) {
    error_ = Real::unknown(bound_bits);
    return Complex::unknown(precision_);
  }
  fill_terms(stride, terms);

  const Real share = length / centre.size_below();
  const Real pace = length + share * (abs(Real(lomax_->alpha(), bound_bits)) + 1 + length);
  const Real rounding = (error_ + 2 * terms) * exp(pace / (1 - share));
  const Real bound = ldexp(lomax_->continued_bound(centre, reach), -unit_);
  const auto error_at = [&](const Real& ratio, slong count) {
    return (rounding + bound * pow(ratio, static_cast<std::uint64_t>(count)) / (1 - ratio)).upper();
  };

  const slong used = std::min(terms, terms_for(centre, distance, precision_));
  Complex result = polynomial_at(offset / w, used);
  result.add_error(ldexp(error_at(distance / reach, used), unit_));

  for (slong k = 1; k < terms; ++k) {
    for (const auto part : both_parts) terms_[0].*part += terms_[k].*part;
  }
  error_ = error_at(length / reach, terms);
  place_ = std::move(next);
  return result;
}

}  // namespace paretosum::detail::inversion
