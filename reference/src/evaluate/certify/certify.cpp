#include "evaluate/certify/certify.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "evaluate/certify/rounding.hpp"
#include "law/rationals.hpp"
#include "paretosum/limits.hpp"

namespace paretosum::detail {
namespace {

/// A first attempt with this many spare bits fails about once in several thousand.
constexpr slong spare_bits = 14;

/// Few distinct precisions let the methods share their set-up between requests.
slong whole_bytes(slong bits) { return (bits + 7) / 8 * 8; }

/// A ball without a radius is an exact value, unless its exponent is too large for a rational.
void note_if_exact(Estimate& estimate) {
  const Real& ball = estimate.ball;
  if (estimate.exact || arb_is_exact(ball.get()) == 0 || !ball.is_finite()) return;
  if (arb_is_zero(ball.get()) != 0 || std::abs(ball.log2_estimate()) < limits::rational_bits) {
    estimate.exact = midpoint_rational(ball);
  }
}

/// Calls `decided(estimate, bits)` with ever better estimates until it returns true.
template <typename Decided>
Certificate refine(Source& source, slong first_bits, const Stop& stop, const Decided& decided) {
  const slong most = source.max_extra_bits();
  for (slong extra = 0;; extra = std::min(most, extra * 9 / 4 + 64)) {
    stop.check();
    const slong bits = whole_bytes(first_bits + extra);
    Estimate estimate = source.estimate(bits);
    note_if_exact(estimate);
    if (decided(estimate, bits)) return {};
    if (source.sharpen(estimate) && decided(estimate, bits)) return {.closed_form = true};
    if (extra == most) {
      throw NotCertified("the rounding is undecided at the limit of " + std::to_string(bits) +
                         " bits: the value " + to_string(estimate.ball) +
                         " may be 0 or an exact tie; try another number of digits");
    }
  }
}

}  // namespace

Value certify_value(Source& source, const Request& request) {
  const slong decimal_bits = slong{request.digits} * 3322 / 1000 + 1;
  const slong double_bits = (binary64_format.precision + 1) * (request.remainder ? 2 : 1);
  Value value;
  const auto decided = [&](const Estimate& estimate, slong bits) {
    const Roundings roundings(estimate);
    const auto nearest = roundings.binary64();
    const auto remainder = nearest && request.remainder ? roundings.remainder(*nearest) : 0.0;
    auto decimal = nearest && remainder ? roundings.decimal(request.digits) : std::nullopt;
    if (decimal) value = {std::move(*decimal), *nearest, *remainder, roundings.enclosure(bits)};
    return decimal.has_value();
  };
  const slong first_bits = std::max(decimal_bits, double_bits) + spare_bits;
  value.enclosure.certificate = refine(source, first_bits, request.stop, decided);
  return value;
}

Certificate certify_binary(mpfr_ptr result, const BinaryFormat& format, Source& source, const Stop& stop) {
  // A refusal leaves `result` as it was.
  Float rounded(format.precision);
  const Certificate certificate =
      refine(source, format.precision + spare_bits, stop, [&](const Estimate& estimate, slong /*bits*/) {
        return Roundings(estimate).binary(rounded.get(), format);
      });
  mpfr_set_prec(result, format.precision);
  mpfr_set(result, rounded.get(), MPFR_RNDN);
  return certificate;
}

Enclosure certify_enclosure(Source& source, long bits, const Stop& stop) {
  // One bit for the two sides, one for the slack in accurate_bits, and two for rounding the ends outwards.
  const slong needed = bits + 4;
  Enclosure enclosure;
  const auto decided = [&](Estimate& estimate, slong working_bits) {
    if (!estimate.exact && !(estimate.ball.is_finite() && estimate.ball.accurate_bits() >= needed))
      return false;
    estimate.ball = Real(estimate.ball.get(), std::max(estimate.ball.precision(), needed + 8));
    enclosure = Roundings(estimate).enclosure(working_bits);
    return true;
  };
  enclosure.certificate = refine(source, needed + 4, stop, decided);
  return enclosure;
}

}  // namespace paretosum::detail
