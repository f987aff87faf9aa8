#include "evaluate/quantities/term_characteristic.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

/// Terms times bits: about a minute's work.
constexpr double max_transform_work = 2e10;

void check_transform_work(double terms, slong precision) {
  if (terms * static_cast<double>(precision) <= max_transform_work) return;
  throw NotCertified("the characteristic function needs " + std::to_string(precision) +
                     " bits at this point, which is out of reach");
}

Parts widened(Parts value, const Real& error) {
  value.re.add_error(error);
  value.im.add_error(error);
  return value;
}

/// A rational factor. A short one is applied as two exact integers, in time linear in the precision.
class RationalFactor {
 public:
  RationalFactor(const Rational& value, slong precision) {
    const bool is_short = static_cast<slong>(height_bits(value)) * 8 < precision;
    numerator_ = Real(is_short ? Rational(value.get_num()) : value, precision);
    if (is_short && value.get_den() != 1) denominator_ = Real(Rational(value.get_den()), precision);
  }

  friend Real operator*(Real x, const RationalFactor& factor) {
    x *= factor.numerator_;
    if (factor.denominator_) x /= *factor.denominator_;
    return x;
  }

 private:
  Real numerator_;
  std::optional<Real> denominator_;
};

Real squared_modulus(const Parts& z) { return z.re * z.re + z.im * z.im; }

/// A(-i y) = E e^(i y X) for an unbounded term, by the continued fraction
/// alpha / (z + (alpha + 1) / (1 + 1 / (z + (alpha + 2) / (1 + 2 / (z + ...))))) at z = -i y.
Parts lomax_transform(const Rational& alpha, const Rational& frequency, slong bits, const Stop& stop) {
  const slong precision = bits + bits / 2 + 32;
  const RationalFactor y(frequency, precision);
  const Real zero = Real::zero(precision);
  struct Convergent {
    Parts numerator, denominator;
  };
  Convergent earlier{{zero + 1, zero}, {zero, zero}};
  Convergent later{{zero, zero}, {zero + 1, zero}};
  Real numerators(1, 64_bits);  // their product is the determinant of the two convergents
  const auto advance = [&](const Rational& numerator, bool times_z) {
    const RationalFactor a(numerator, precision);
    const auto next = [&](const Parts& last, const Parts& before) {
      return (times_z ? Parts{last.im * y, -(last.re * y)} : last) + Parts{before.re * a, before.im * a};
    };
    earlier = {next(later.numerator, earlier.numerator), next(later.denominator, earlier.denominator)};
    std::swap(earlier, later);
    numerators *= Real(numerator, 64_bits);
  };
  const auto size = [](const Parts& z) { return sqrt(squared_modulus({z.re.at(64), z.im.at(64)})); };
  for (slong k = 0;; ++k) {
    stop.check();
    check_transform_work(static_cast<double>(k), precision);
    advance(k == 0 ? alpha : Rational(k), true);
    advance(alpha + (k + 1), false);
    // |A - later| <= |later - earlier|, after a partial denominator of 1.
    const Real gap = numerators / (size(later.denominator) * size(earlier.denominator));
    if (!gap.is_finite()) return {Real::unknown(precision), Real::unknown(precision)};
    if (gap.log2_estimate() >
        (size(later.numerator) / size(later.denominator)).log2_estimate() - static_cast<double>(bits))
      continue;
    const Parts conjugate{later.denominator.re, -later.denominator.im};
    return widened(later.numerator * conjugate * (1 / squared_modulus(later.denominator)), gap);
  }
}

/// The integral of e^(i y z) (1 + z)^(-alpha - 1) over z > 0. For alpha <= 0 it is the antiderivative that
/// integration by parts gives.
Parts power_transform(const Rational& alpha, const Rational& frequency, slong bits, const Stop& stop) {
  const Rational steps(alpha > 0 ? Integer(0) : Integer(floor_of(-alpha) + 1));
  check_transform_work(steps.get_d(), bits);
  Rational order = alpha + steps;
  Parts value = lomax_transform(order, frequency, bits, stop);
  const slong precision = value.re.precision();
  value = value * Real(1 / order, precision);
  for (const Real y(frequency, precision); order > alpha; --order) {
    stop.check();
    const Parts scaled = value * Real(order, precision);
    value = {scaled.im / y, (1 - scaled.re) / y};
  }
  return value;
}

/// The integral of e^(i omega u) times the density at u - 1, from 1 to `end`, by the exponential's Taylor
/// series.
Parts head_transform(const Term& law, const Rational& omega, const Rational& end, slong bits,
                     const Stop& stop) {
  const Rational& alpha = law.alpha;
  const double reach = std::exp2(rough_log2(omega * end));
  const slong precision = bits + static_cast<slong>(1.5 * reach) + 32;
  check_transform_work(3 * reach, precision);
  const Real log_end = log1p(Real(end - 1, precision + 64));
  const RationalFactor near_factor(omega, precision);
  const RationalFactor far_factor(omega * end, precision);
  Real near = term_density(law, 0, precision).at(precision);      // that density at 0, times omega^k / k!
  Real far = near * exp(-Real(alpha, precision + 64) * log_end);  // the same, times end^(k - alpha)
  Parts sum{Real::zero(precision), Real::zero(precision)};
  double log2_enough = 0;
  for (slong k = 0;; ++k) {
    stop.check();
    check_transform_work(static_cast<double>(k), precision);
    const Rational gap = k - alpha;
    Real term = gap == 0 ? near * log_end
                         : (abs(gap) < 1 ? near * expm1(Real(gap, precision) * log_end) : far - near) *
                               RationalFactor(1 / gap, precision);
    if (!term.is_finite()) return {Real::unknown(precision), Real::unknown(precision)};
    // The first two terms set the sizes of the two parts.
    const double log2_size = abs(term).upper().log2_estimate();
    if (k < 2) log2_enough = std::min(log2_enough, log2_size - static_cast<double>(bits));
    // |e^(ix) - its first k terms| <= |x|^k / k!, so the remainder is at most this term.
    if (k >= 2 && log2_size < log2_enough) return widened(std::move(sum), term);
    (k % 2 == 0 ? sum.re : sum.im) += k % 4 < 2 ? std::move(term) : -std::move(term);
    near = std::move(near) * near_factor / (k + 1);
    far = std::move(far) * far_factor / (k + 1);
  }
}

}  // namespace

Parts unit_at(const Rational& angle, slong precision) {
  const Real x(angle, precision + static_cast<slong>(std::max(0.0, rough_log2(angle))) + 8);
  Parts unit{x, x};
  arb_sin_cos(unit.im.get(), unit.re.get(), x.get(), x.precision());
  return {unit.re.at(precision), unit.im.at(precision)};
}

Parts term_characteristic(const Term& term, const Rational& omega, slong bits, const Stop& stop) {
  const slong precision = bits + 16;
  // The part of an endless term's transform from beyond u = 1 + Z.
  const auto beyond = [&](const Rational& u) {
    const Real weight = term_density(term, u - 1, precision) * Real(u, precision);
    return unit_at(omega * (u - 1), precision) * power_transform(term.alpha, omega * u, bits, stop) * weight;
  };
  // The series serves up to `split`. The continued fraction after it needs a large argument or a large alpha.
  const Rational top = 1 + term.cell_width;
  Rational split =
      std::max(Rational(1), Rational((bits / 4 + 2 - std::min(term.alpha, Rational(0))) / omega));
  if (term.alpha > bits + static_cast<slong>(std::max(0.0, -rough_log2(omega)))) split = 1;
  if (term.is_bounded()) split = std::min(split, top);

  Parts sum{Real::zero(precision), Real::zero(precision)};
  if (split > 1) sum = head_transform(term, omega, split, bits, stop) * unit_at(-omega, precision);
  if (!term.is_bounded()) return sum + beyond(split);
  if (split < top) sum = sum + beyond(split) + beyond(top) * Real(-1, 2_bits);
  if (term.model == Model::truncated) return sum;
  return sum + unit_at(omega * term.cell_width, precision) * mass_beyond(term, 1, precision);
}

}  // namespace paretosum::detail
