#include "inversion/path/saddle.hpp"

#include <optional>

#include "inversion/sizes.hpp"

namespace paretosum::detail::inversion {
namespace {

/// The saddle is that of exp(xt) M^n / x^3, which keeps the path well away from 0.
constexpr int repulsion = 3;
constexpr slong most_tilt_bits = 2'000'000;

bool is_sharp(const Tilt& tilt, const Real& x, std::uint64_t n) {
  const Real curvature = tilt.variance * n + repulsion / (x * x);
  const double log2_n = log2_of(n);
  return curvature.accurate_bits() > 16 && tilt.log_mass.radius().log2_estimate() + log2_n < -16 &&
         tilt.mean.radius().log2_estimate() + log2_n - curvature.log2_estimate() / 2 < -16;
}

/// The r > 0 with drift + spread (r - size) = repulsion / r: Newton's step, with the pole taken exactly.
Real newton_size(const Real& size, const Real& drift, const Real& spread) {
  const Real linear = drift - spread * size;
  const Real root = sqrt(linear * linear + 4 * repulsion * spread);
  return linear.is_positive() ? 2 * repulsion / (linear + root) : (root - linear) / (2 * spread);
}

}  // namespace

Tilt tilt_at(TermTransform& transform, const Real& x) {
  const StandardLaw& law = transform.law();
  const double log2_reach =
      std::max(x.log2_estimate() + log2_of(transform.stretch()), log2_of(law.term.alpha));
  Tilt tilt;
  for (slong bits = 80 + whole_bits(2 * log2_of(law.count.n())) + whole_bits(3 * log2_reach);
       bits < most_tilt_bits; bits *= 2) {
    const TermTransform::Jet jet = transform.jet(Complex(x), bits);
    const Real mass = jet.value.real();
    const Real mean = -jet.first.real() / mass;
    tilt = {log(mass), mean, jet.second.real() / mass - mean * mean,
            whole_bits((jet.majorant / mass).log2_estimate())};
    if (is_sharp(tilt, x, law.count.n())) return tilt;
  }
  throw NotCertified("inversion cannot resolve the transform at these parameters");
}

Saddle find_saddle(TermTransform& transform, const Rational& t, Side side, const Stop& stop) {
  const StandardLaw& law = transform.law();
  const int sign = side == Side::lower_tail ? 1 : -1;
  const Rational room = sign > 0 ? t : Rational(law.term.cell_width * Rational(Integer(law.count.n())) - t);
  Real size = (repulsion / Real(room, corner_bits)).midpoint();
  Real below = size;
  std::optional<Real> above;
  slong leap = 1;
  for (int step = 0;; ++step) {
    stop.check();
    const Real x = size * sign;
    const Tilt tilt = tilt_at(transform, x);
    const Real point(t, tilt.mean.precision());
    const Real drift = ((point - tilt.mean * law.count.n()) * sign).midpoint().at(corner_bits);
    const Real spread = abs(tilt.variance * law.count.n()).upper().at(corner_bits);
    const Real curvature = spread + repulsion / (size * size);
    const Real slope = drift - repulsion / size;
    if (step == 300 || certainly_less(slope * slope * 8, curvature)) {
      return {x, (1 / sqrt(curvature)).midpoint(), x * point + tilt.log_mass * law.count.n(), tilt,
              (spread * size * size).estimate() > 0.3};
    }

    if (slope.estimate() > 0 || slope.is_positive()) {
      above = size;
    } else {
      below = size;
    }
    const Real newton = newton_size(size, drift, spread).midpoint();
    const bool is_trusted = (step < 4 || step % 2 == 1) && certainly_less(below, newton) &&
                            certainly_less(newton, above ? *above : ldexp(size, 64));
    if (is_trusted) {
      size = newton;
    } else {
      size = above ? sqrt(below * *above).midpoint() : ldexp(size, leap *= 2);
    }
  }
}

}  // namespace paretosum::detail::inversion
