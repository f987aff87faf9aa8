#include "inversion/lomax/rising.hpp"

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"
#include "paretosum/errors.hpp"

// docs/proofs/inversion.md, "A density that does not fall".
namespace paretosum::detail::inversion {
namespace {

constexpr slong most_rising_terms = 50'000;

/// How many of the ratios it takes for their product to fall below 2^-bits.
template <typename Log2Ratio>
slong terms_to_fall(slong bits, const Log2Ratio& log2_ratio) {
  auto excess = static_cast<double>(bits);
  for (slong k = 0; k < most_rising_terms; ++k) {
    if (!(excess > 0)) return k;
    excess += log2_ratio(k);
  }
  throw NotCertified("inversion cannot reach the transform here: alpha is too far below 0");
}

}  // namespace

Complex regular_part(const Rational& alpha, const Complex& s, slong bits, const Stop& stop) {
  const Real rough_first(Rational(-alpha), bound_bits);
  const double log2_size = s.log2_estimate();
  const slong terms =
      terms_to_fall(bits, [&](slong k) { return log2_size - (rough_first + k + 1).log2_estimate(); });
  // Each product of rectangles can lose half a bit.
  const slong precision = bits + terms / 2 + 8;
  const Complex point(s.midpoint().get(), precision);
  const Real first(Rational(-alpha), precision);
  Complex term(1 / first);
  Complex sum = Complex::zero(precision);
  for (slong k = 1; k <= terms; ++k) {
    if (k % 64 == 0) stop.check();
    sum += term;
    term *= point;
    term /= first + k;
  }
  const Real ratio = point.size_above() / (rough_first + terms + 1);
  const bool falls = certainly_less(ratio, Real(1, 2_bits));
  sum.add_error(falls ? term.size_above() / (1 - ratio) : Real::unknown(bound_bits));
  // |R'(s)| <= exp(max(0, Re s + alpha + 1))
  sum.add_error(s.radius() * exp(max(Real(), s.real().at(bound_bits) - rough_first + 1)));
  return sum.at(bits);
}

Descent descend(const Rational& alpha, const Complex& s, slong bits, const Stop& stop) {
  const Rational power = -alpha - 1;
  const Real rough_power(power, bound_bits);
  const double log2_size = s.log2_estimate();
  const Integer most = floor_of(-alpha);
  const slong steps = terms_to_fall(bits, [&](slong k) {
    return most == k + 1 ? -HUGE_VAL : (rough_power - k).log2_estimate() - log2_size;
  });
  const slong precision = bits + steps / 2 + 8;
  const Complex reciprocal = inverse(Complex(s.get(), precision));
  const Real fine_power(power, precision);
  Descent descent{Complex::zero(precision), Complex(Real(1, precision)), steps};
  for (slong k = 0; k < steps; ++k) {
    if (k % 64 == 0) stop.check();
    descent.weight *= reciprocal;
    descent.sum += descent.weight;
    // The last factor may be tiny, and then stands beside a large transform.
    descent.weight *= k + 1 < steps ? fine_power - k : Real(Rational(power - k), precision);
  }
  return descent;
}

Real rising_bound(const Rational& alpha, const Real& size) {
  const slong precision = bound_bits + whole_bits(rough_log2(alpha));
  const Real power(Rational(-alpha - 1), precision);
  // (1 + z)^power is below the exponential that touches it at 1 + z = b.
  const Real b = max(Real(1, precision), (power + 1) / size).upper();
  return exp(power * (log(b) - 1 + 1 / b)) / (size - power / b);
}

}  // namespace paretosum::detail::inversion
