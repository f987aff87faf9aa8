#include "evaluate/certify/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "evaluate/certify/decimal.hpp"
#include "law/rationals.hpp"
#include "paretosum/errors.hpp"

namespace paretosum::detail {
namespace {

constexpr slong max_result_exponent = slong{1} << 60U;

// A rounder maps an exact number, or an end of a ball, to a result that can be compared. It is monotonic.

struct DecimalRounder {
  int digits;
  template <typename Exact>
  std::string operator()(const Exact& value) const {
    return decimal_text(value, digits, MPFR_RNDN);
  }
};

/// The flag tells -0 from 0, where that matters.
struct DoubleRounder {
  bool signed_zero;
  [[nodiscard]] std::pair<double, bool> tagged(double value) const {
    return {value, signed_zero && std::signbit(value)};
  }
  std::pair<double, bool> operator()(const Number& value) const { return tagged(nearest_double(value)); }
  std::pair<double, bool> operator()(mpfr_srcptr value) const { return tagged(mpfr_get_d(value, MPFR_RNDN)); }
};

Dyadic to_dyadic(mpfr_srcptr value) {
  if (mpfr_inf_p(value) != 0) return {mpfr_signbit(value) != 0 ? -1 : 1, 0, true};
  Dyadic result;
  if (mpfr_zero_p(value) != 0) return result;
  result.exponent = mpfr_get_z_2exp(result.mantissa.get_mpz_t(), value);
  const mp_bitcnt_t zeros = mpz_scan1(result.mantissa.get_mpz_t(), 0);
  result.mantissa >>= zeros;
  result.exponent += static_cast<std::int64_t>(zeros);
  return result;
}

/// Leaves its latest rounding in `result`.
struct FormatRounder {
  mpfr_ptr result;
  BinaryFormat format;
  [[nodiscard]] auto latest() const {
    Dyadic value = to_dyadic(result);
    return std::tuple(std::move(value.mantissa), value.exponent, value.infinite, mpfr_signbit(result) != 0);
  }
  auto operator()(const Number& value) const {
    round_number(result, format, value);
    return latest();
  }
  auto operator()(mpfr_srcptr value) const {
    mpfr_set_prec(result, format.precision);
    fit_to_format(result, mpfr_set(result, value, MPFR_RNDN), format);
    return latest();
  }
};

/// A number beside `bound`, so near that no tie of a rounding to `bits` lies between them.
Number beside(const Rational& bound, int side, slong bits) {
  return Rational(bound +
                  side * abs(bound) * power_of_two(-bits - 16 - static_cast<slong>(height_bits(bound))));
}

void set_end(mpfr_ptr end, const Real& bound) {
  arf_srcptr value = arb_midref(bound.get());
  if (arf_is_zero(value) == 0 && (arf_cmpabs_2exp_si(value, max_result_exponent) > 0 ||
                                  arf_cmpabs_2exp_si(value, -max_result_exponent) < 0)) {
    throw NotCertified("the value's exponent is past the limit: it must be from -2^60 to 2^60, in base 2");
  }
  arf_get_mpfr(end, value, MPFR_RNDN);  // exact: the precisions are equal
}

}  // namespace

Roundings::Roundings(const Estimate& estimate)
    : estimate_(&estimate), lower_(estimate.ball.precision()), upper_(estimate.ball.precision()) {
  if (estimate.exact || !estimate.ball.is_finite()) return;
  set_end(lower_.get(), estimate.ball.lower());
  set_end(upper_.get(), estimate.ball.upper());
}

template <typename Rounder>
auto Roundings::decide(const Rounder& rounder, slong bits) const
    -> std::optional<decltype(rounder(Number()))> {
  if (estimate_->exact) return rounder(*estimate_->exact);
  if (!estimate_->ball.is_finite()) return std::nullopt;
  auto low = rounder(lower_.get());
  auto high = rounder(upper_.get());
  if (low == high) return low;
  const auto& above = estimate_->above;
  const auto& below = estimate_->below;
  if (above && *above != 0 && rounder(beside(*above, 1, bits)) == high) return high;
  if (below && *below != 0 && rounder(beside(*below, -1, bits)) == low) return low;
  return std::nullopt;
}

std::optional<std::string> Roundings::decimal(int digits) const {
  if (!estimate_->exact && estimate_->ball.is_finite()) {
    if (auto text = common_decimal_text(lower_.get(), upper_.get(), digits)) return text;
  }
  return decide(DecimalRounder{digits}, slong{4} * digits);
}

std::optional<double> Roundings::binary64() const {
  const auto rounded = decide(DoubleRounder{true}, binary64_format.precision);
  return rounded ? std::optional(rounded->first) : std::nullopt;
}

std::optional<double> Roundings::remainder(double nearest) const {
  // What is left of a value that rounds to 0 rounds to 0 too.
  if (std::isinf(nearest) || nearest == 0) return 0.0;
  Estimate rest{.ball = estimate_->ball - Real(nearest, 2_bits)};
  if (estimate_->exact) rest.exact = Rational(estimate_->exact->rational() - nearest);
  if (estimate_->above) rest.above = *estimate_->above - nearest;
  if (estimate_->below) rest.below = *estimate_->below - nearest;
  const auto rounded = Roundings(rest).decide(DoubleRounder{false}, binary64_format.precision);
  if (!rounded) return std::nullopt;
  return rounded->first == 0 ? 0.0 : rounded->first;
}

bool Roundings::binary(mpfr_ptr result, const BinaryFormat& format) const {
  return decide(FormatRounder{result, format}, format.precision).has_value();
}

Enclosure Roundings::enclosure(slong bits) const {
  const auto outwards = [](const Number& value, slong precision, mpfr_rnd_t direction) {
    if (!value.is_finite()) return Dyadic{value.sign(), 0, true};
    Float end(precision);
    mpfr_set_q(end.get(), value.rational().get_mpq_t(), direction);
    return to_dyadic(end.get());
  };
  if (const auto& exact = estimate_->exact) {
    return {outwards(*exact, bits, MPFR_RNDD), outwards(*exact, bits, MPFR_RNDU), exact};
  }
  // A probability's enclosure should not pass 1, nor a quantile's the support.
  const auto& above = estimate_->above;
  const auto& below = estimate_->below;
  const slong precision = estimate_->ball.precision();
  return {above && mpfr_cmp_q(lower_.get(), above->get_mpq_t()) < 0 ? outwards(*above, precision, MPFR_RNDD)
                                                                    : to_dyadic(lower_.get()),
          below && mpfr_cmp_q(upper_.get(), below->get_mpq_t()) > 0 ? outwards(*below, precision, MPFR_RNDU)
                                                                    : to_dyadic(upper_.get())};
}

}  // namespace paretosum::detail
