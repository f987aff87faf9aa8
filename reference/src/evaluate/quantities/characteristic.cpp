#include <algorithm>
#include <bit>
#include <string>

#include "evaluate/quantities/sources.hpp"
#include "evaluate/quantities/term_transform.hpp"
#include "law/messages.hpp"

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

/// One part of e^(i x n mu) (E e^(i x beta X))^n, for x != 0.
class CharacteristicSource final : public Source {
 public:
  CharacteristicSource(const Law& law, Quantity part, const Rational& x, const Stop& stop)
      : law_(standardised(law)),
        stop_(&stop),
        omega_(abs(x) * law.beta()),
        angle_(abs(x) * law.lower_end()),
        real_(part == Quantity::cf_real),
        negated_(!real_ && x < 0),
        extra_bits_(16 + 2 * static_cast<slong>(std::bit_width(law.n()))) {}

  Estimate estimate(slong bits) override {
    for (; extra_bits_ <= max_transform_bits; extra_bits_ = 2 * extra_bits_ + 64) {
      const slong working = bits + extra_bits_;
      const Parts value =
          raised_to(term_transform(law_, omega_, working, *stop_), law_.count.n()) * unit_at(angle_, working);
      const Real& part = real_ ? value.re : value.im;
      if (part.is_finite() && part.accurate_bits() >= bits) {
        return {.ball = (negated_ ? -part : part).at(bits + 16), .above = -1, .below = 1};
      }
    }
    throw NotCertified("the characteristic function needs more than " + std::to_string(max_transform_bits) +
                       " bits at this point");
  }

 private:
  StandardLaw law_;
  const Stop* stop_;
  Rational omega_, angle_;
  bool real_, negated_;
  slong extra_bits_;
};

}  // namespace

std::unique_ptr<Source> characteristic_source(const Law& law, Quantity part, const Number& x,
                                              const Stop& stop) {
  if (!x.is_finite())
    throw InputError("x must be finite for " + std::string(name(part)) + ", not " + brief_text(x));
  if (x.sign() == 0) return exactly(Rational(part == Quantity::cf_real ? 1 : 0));
  return std::make_unique<CharacteristicSource>(law, part, x.rational(), stop);
}

}  // namespace paretosum::detail
