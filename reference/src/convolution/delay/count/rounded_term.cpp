#include "convolution/delay/count/rounded_term.hpp"

#include "law/rationals.hpp"

namespace paretosum::detail::delay {

Bound tilt_of(double log2_value) {
  const double whole_part = std::floor(log2_value);
  return {static_cast<ulong>(std::exp2(log2_value - whole_part + 8)), std::lround(whole_part) - 8};
}

slong RoundedTerm::octave_for(double log2_point) { return 4 * std::lround(std::ceil((log2_point + 1) / 4)); }

RoundedTerm::RoundedTerm(const StandardLaw& law, slong octave) {
  constexpr slong bits = 40;
  constexpr slong octaves = 20;
  constexpr long steps_in_octave = 4;
  const Term& term = law.term;
  const auto add = [&](const Rational& z, const Real& mass) {
    Lump& lump = lumps_.emplace_back(Lump{{}, Bound(mass)});
    arb_get_mag_lower(lump.place.get(), Real(Rational(law.offset + z), bits).get());
  };

  Rational left = 0;
  Real mass_below = Real::zero(bits);
  for (long step = 0; step <= octaves * steps_in_octave; ++step) {
    const Rational right = power_of_two(octave - octaves + step / steps_in_octave) *
                           (steps_in_octave + step % steps_in_octave) / steps_in_octave;
    if (term.is_bounded() && right >= term.cell_width) {
      const Real atom = term.model == Model::censored ? mass_beyond(term, 1, bits) : Real::zero(bits);
      add(left, 1 - atom - mass_below);
      add(term.cell_width, atom);
      return;
    }
    const Real cdf = term_cdf(term, right, bits);
    add(left, cdf - mass_below);
    left = right;
    mass_below = cdf;
  }
}

Bound RoundedTerm::discount(const Bound& tilt) const {
  Bound sum;
  Bound factor;
  for (const Lump& lump : lumps_) {
    mag_mul_lower(factor.get(), tilt.get(), lump.place.get());
    mag_expinv(factor.get(), factor.get());
    sum += factor * lump.mass;
  }
  return sum;
}

}  // namespace paretosum::detail::delay
