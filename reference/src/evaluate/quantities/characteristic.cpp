#include <algorithm>
#include <bit>
#include <string>

#include "evaluate/quantities/sources.hpp"
#include "evaluate/quantities/term_characteristic.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

constexpr slong max_transform_bits = slong{1} << 21U;

Parts raised_to(const Parts& base, std::uint64_t exponent) {
  Parts power = base;
  for (std::uint64_t bit = std::bit_floor(exponent) >> 1U; bit != 0; bit >>= 1U) {
    power = power * power;
    if ((exponent & bit) != 0) power = power * base;
  }
  return power;
}

/// E z^N.
Parts generating_function(const StandardCount& count, const Parts& z, slong bits) {
  if (count.is_fixed()) return raised_to(z, count.n());
  const Real rate = count.rate(bits);
  if (count.most()) return raised_to({count.spread(bits) + rate * z.re, rate * z.im}, *count.most());
  Parts logarithm{(z.re - 1) * rate, z.im * rate};
  if (count.kind() == CountKind::negative_binomial) {
    // -size log(1 - w), where w has no positive real part.
    const Parts& w = logarithm;
    logarithm = Parts{ldexp(-log1p((w.re - 2) * w.re + w.im * w.im), -1), atan(w.im / (1 - w.re))} *
                Real(count.size(), bits);
  }
  return Parts{cos(logarithm.im), sin(logarithm.im)} * exp(logarithm.re);
}

/// One part of E e^(i x S), for x != 0.
class CharacteristicSource final : public Source {
 public:
  CharacteristicSource(const Scale& scale, const StandardLaw& law, Quantity part, const Rational& x,
                       const Stop& stop)
      : law_(&law),
        stop_(&stop),
        omega_(abs(x) * scale.unit()),
        angle_(abs(x) * scale.origin()),
        real_(part == Quantity::cf_real),
        negated_(!real_ && x < 0),
        extra_bits_(16 + 2 * static_cast<slong>(std::max(0.0, law.count.mean(16).log2_estimate()) + 1)) {}

  Estimate estimate(slong bits) override {
    for (; extra_bits_ <= max_transform_bits; extra_bits_ = 2 * extra_bits_ + 64) {
      const slong working = bits + extra_bits_;
      Parts term = term_characteristic(law_->term, omega_, working, *stop_);
      if (law_->offset != 0) term = term * unit_at(omega_ * law_->offset, working);
      const Parts value = generating_function(law_->count, term, working) * unit_at(angle_, working);
      const Real& part = real_ ? value.re : value.im;
      if (part.is_finite() && part.accurate_bits() >= bits) {
        return {.ball = (negated_ ? -part : part).at(bits + 16), .above = -1, .below = 1};
      }
    }
    throw NotCertified("the characteristic function needs more than " + std::to_string(max_transform_bits) +
                       " bits at this point");
  }

 private:
  const StandardLaw* law_;
  const Stop* stop_;
  Rational omega_, angle_;
  bool real_, negated_;
  slong extra_bits_;
};

}  // namespace

std::unique_ptr<Source> characteristic_source(const Scale& scale, const StandardLaw& law, Quantity part,
                                              const Rational& x, const Stop& stop) {
  const bool is_real = part == Quantity::cf_real;
  if (x == 0) return exactly(Rational(is_real ? 1 : 0));
  // Uniform terms can be symmetric about 0.
  if (!is_real && law.term.alpha == -1 && scale.upper_end() == Number(Rational(-scale.origin())))
    return exactly({});
  return std::make_unique<CharacteristicSource>(scale, law, part, x, stop);
}

}  // namespace paretosum::detail
