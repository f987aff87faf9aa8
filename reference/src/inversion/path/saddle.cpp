#include "inversion/path/saddle.hpp"

#include <optional>

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

/// The saddle is that of exp(xt) times the transform, over x^3, which keeps the path well away from 0.
constexpr int repulsion = 3;
constexpr slong most_tilt_bits = 2'000'000;
constexpr int most_saddle_steps = 300;

bool is_sharp(const Tilt& tilt, const Real& x, double log2_terms) {
  const Real curvature = ldexp(tilt.variance, whole_bits(log2_terms)) + repulsion / (x * x);
  return curvature.accurate_bits() > 16 && tilt.log_mass.radius().log2_estimate() + log2_terms < -16 &&
         tilt.mean.radius().log2_estimate() + log2_terms - curvature.log2_estimate() / 2 < -16;
}

/// The r > 0 with drift + spread (r - size) = repulsion / r: Newton's step, with the pole taken exactly.
Real newton_size(const Real& size, const Real& drift, const Real& spread) {
  const Real linear = drift - spread * size;
  const Real root = sqrt(linear * linear + 4 * repulsion * spread);
  return linear.is_positive() ? 2 * repulsion / (linear + root) : (root - linear) / (2 * spread);
}

double log2_untilted_terms(const StandardCount& count) {
  return std::max(0.0, rough_log2(count.size())) + std::max(0.0, count.rate(bound_bits).log2_estimate());
}

/// The sum's law, reweighted by exp(-xT). A count with a pole has 1 added to its size, which keeps the
/// saddle clear of the pole however small the size is.
struct TiltedSum {
  Tilt tilt;
  Real log_mass, terms, mean, variance;
};

/// Nothing from the count's pole on.
std::optional<TiltedSum> tilted_sum(SumTransform& transform, const Real& x, double log2_terms) {
  GeneratingFunction& count = transform.count();
  const Tilt tilt = tilt_at(transform.term(), x, log2_terms);
  const slong bits = tilt.log_mass.precision();
  const slong input_bits = bits + whole_bits(x.log2_estimate() + rough_log2(transform.law().offset));
  const Real weighted =
      transform.weight(Complex(Real(x.get(), input_bits)), bits).real() * exp(tilt.log_mass);
  const Real base = count.base(Complex(weighted)).real();
  if (count.has_pole() && !base.is_positive()) return std::nullopt;

  const GeneratingFunction::Constants& constants = count.constants(bits);
  const Real terms =
      count.is_exponential() ? weighted : (constants.size + (count.has_pole() ? 1 : 0)) * weighted / base;
  const Real terms_variance = count.is_exponential() ? terms : terms * constants.origin / base;
  const Real term_mean = tilt.mean + Real(transform.law().offset, bits);
  return TiltedSum{tilt, count.log_factor(weighted) * constants.size, terms, terms * term_mean,
                   terms * tilt.variance + terms_variance * term_mean * term_mean};
}

Saddle saddle_at(SumTransform& transform, const Rational& t, const Real& x, const TiltedSum& sum) {
  GeneratingFunction& count = transform.count();
  const slong bits = sum.log_mass.precision();
  Real log_share;
  if (!count.count().is_fixed()) {
    const Real gap = sum.log_mass - count.log_factor(Real::zero(bits)) * count.power(0, bits);
    // Rounding hides a tiny gap, which is then about the mean of the count.
    log_share = log(gap.accurate_bits() > 4 ? -expm1(-gap) : sum.terms).at(bound_bits).midpoint();
  }
  const Real spread = abs(sum.variance).upper().at(corner_bits);
  return {x,
          (1 / sqrt(spread + repulsion / (x * x))).midpoint(),
          x * Real(t, bits) + sum.log_mass,
          log_share,
          sum.tilt,
          sum.terms,
          std::max(log2_untilted_terms(count.count()), sum.terms.log2_estimate()),
          (spread * x * x).estimate() > 0.3};
}

/// What is known of the size of the saddle, and the next size to try.
class SaddleBracket {
 public:
  void note(const Real& size, bool is_too_large) { (is_too_large ? above_ : below_) = size; }

  [[nodiscard]] bool holds(const Real& size, const Real& last) const {
    return certainly_less(below_.value_or(ldexp(last, -64)), size) &&
           certainly_less(size, above_.value_or(ldexp(last, 64)));
  }

  Real bisect(const Real& last) {
    if (above_ && below_) return sqrt(*below_ * *above_).midpoint();
    leap_ = std::min(2 * leap_, slong{1} << 20);
    return ldexp(last, above_ ? -leap_ : leap_);
  }

 private:
  std::optional<Real> below_, above_;
  slong leap_ = 1;
};

}  // namespace

Tilt tilt_at(TermTransform& transform, const Real& x, double log2_terms) {
  const double log2_reach =
      std::max(x.log2_estimate() + rough_log2(transform.stretch()), rough_log2(transform.term().alpha));
  Tilt tilt;
  for (slong bits = 80 + whole_bits(2 * log2_terms) + whole_bits(3 * log2_reach); bits < most_tilt_bits;
       bits *= 2) {
    const TermTransform::Jet jet = transform.jet(Complex(x), bits);
    const Real mass = jet.value.real();
    const Real mean = -jet.first.real() / mass;
    tilt = {log(mass), mean, jet.second.real() / mass - mean * mean,
            whole_bits((jet.majorant / mass).log2_estimate())};
    if (is_sharp(tilt, x, log2_terms)) return tilt;
  }
  throw NotCertified("inversion cannot resolve the transform at these parameters");
}

Saddle find_saddle(SumTransform& transform, const Rational& t, Side side, const Stop& stop) {
  const StandardLaw& law = transform.law();
  const int sign = side == Side::lower_tail ? 1 : -1;
  const std::optional<Rational> top = sign < 0 ? law.top() : std::nullopt;
  double log2_terms = log2_untilted_terms(law.count);
  if (sign < 0 && !top)
    log2_terms += std::max(0.0, rough_log2(t) - sum_mean(law, bound_bits).log2_estimate());

  Real size = (repulsion / Real(top ? Rational(*top - t) : t, corner_bits)).midpoint();
  SaddleBracket bracket;
  for (int step = 0; step <= most_saddle_steps; ++step) {
    stop.check();
    const std::optional<TiltedSum> sum = tilted_sum(transform, size * sign, log2_terms);
    if (!sum) {
      bracket.note(size, sign < 0);
      size = bracket.bisect(size);
      continue;
    }
    const Real drift = ((Real(t, sum->mean.precision()) - sum->mean) * sign).midpoint().at(corner_bits);
    const Real spread = abs(sum->variance).upper().at(corner_bits);
    const Real slope = drift - repulsion / size;
    if (step == most_saddle_steps || certainly_less(slope * slope * 8, spread + repulsion / (size * size))) {
      return saddle_at(transform, t, size * sign, *sum);
    }
    bracket.note(size, slope.estimate() > 0 || slope.is_positive());
    const Real newton = newton_size(size, drift, spread).midpoint();
    size = (step < 4 || step % 2 == 1) && bracket.holds(newton, size) ? newton : bracket.bisect(size);
  }
  throw NotCertified("inversion found no path that it could bound at this point");
}

}  // namespace paretosum::detail::inversion
