#include "inversion/line/ladder.hpp"

#include "inversion/line/tilting.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

constexpr slong most_ladder_leap = 1 << 20;
constexpr int most_ladder_halvings = 100;

struct Rung {
  Rational x;
  /// Not finite past a pole.
  Real point;
  /// Whether the saddle that is sought lies further from 0.
  bool is_inner = false;
};

}  // namespace

std::optional<Band> Ladder::band(Side side, const Rational& t, double nats, const Stop& stop) const {
  // The saddle is that of exp(xt) P(M(x)) / x^repulsion, so that aliases on the side of 0 fall quickly too.
  const Real repulsion(nats / 3, 53_bits);
  const Real target(t, 128_bits);
  const int sign = side == Side::lower_tail ? 1 : -1;
  const auto rung_at = [&](Rational x) {
    const auto mean = means_.get(x, 256 + static_cast<double>(height_bits(x)) / 4,
                                 [&] { return tilted_mean(*law_, x, stop); });
    Real point = *mean + repulsion / Real(x, 128_bits);
    const bool is_inner = sign > 0 ? certainly_less(target, point) : certainly_less(point, target);
    return Rung{std::move(x), std::move(point), is_inner};
  };

  // Gallop to two powers of two on either side of the saddle, and bisect: first the exponent, then the size.
  slong near = sign > 0 ? 0 : -static_cast<slong>(rough_log2(law_->offset + law_->term.cell_width));
  Rung first = rung_at(sign * power_of_two(near));
  Rung second = first;
  slong far = near;
  for (slong leap = 1; first.is_inner == second.is_inner; leap *= 2) {
    if (leap > most_ladder_leap) return std::nullopt;
    near = std::exchange(far, far + (first.is_inner ? leap : -leap));
    first = std::exchange(second, rung_at(sign * power_of_two(far)));
  }
  const auto narrow = [&](Rung middle) {
    const bool replaces_first = middle.is_inner == first.is_inner;
    (replaces_first ? first : second) = std::move(middle);
    return replaces_first;
  };
  while (std::abs(far - near) > 1) {
    const slong middle = near + (far - near) / 2;
    (narrow(rung_at(sign * power_of_two(middle))) ? near : far) = middle;
  }
  if (!first.is_inner) std::swap(first, second);
  for (int halvings = 0; halvings < most_ladder_halvings; ++halvings) {
    // A line in the middle is higher than a point's own saddle by about an eighth of this, at most.
    const Real area = (first.point - second.point) * Real(Rational(second.x - first.x), bound_bits);
    if (certainly_less(area, 3 * repulsion)) return Band{first.x, second.x, first.point, second.point};
    narrow(rung_at((first.x + second.x) / 2));
  }
  return std::nullopt;
}

}  // namespace paretosum::detail::inversion
