#include "evaluate/certify/decimal.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "law/mpfr_scope.hpp"
#include "law/rationals.hpp"
#include "paretosum/enclosure.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/limits.hpp"

namespace paretosum {
namespace {

/// `digits` may have a sign, and `exponent` is that of its first digit.
std::string scientific_layout(std::string digits, long exponent) {
  const std::size_t point = digits.front() == '-' ? 2 : 1;
  if (digits.size() > point) digits.insert(point, 1, '.');
  digits.append(exponent < 0 ? "e-" : "e+").append(std::labs(exponent) < 10 ? 1 : 0, '0');
  return std::move(digits.append(std::to_string(std::labs(exponent))));
}

/// Whether a magnitude of whole + rest / divisor rounds away from 0.
bool rounds_away(const Integer& whole, const Integer& rest, const Integer& divisor, int sign,
                 mpfr_rnd_t direction) {
  if (direction != MPFR_RNDN) return rest != 0 && (direction == MPFR_RNDU) == (sign > 0);
  const int against_half = cmp(2 * rest, divisor);
  return against_half > 0 || (against_half == 0 && mpz_odd_p(whole.get_mpz_t()) != 0);
}

std::string end_text(const Enclosure& enclosure, const Dyadic& end, int digits, mpfr_rnd_t direction) {
  // An enclosure is worth showing to more digits than its value.
  detail::check_digits(digits, 2 * limits::digits);
  if (enclosure.undefined) return "nan";
  if (enclosure.exact) return detail::decimal_text(*enclosure.exact, digits, direction);
  if (end.infinite) return end.mantissa < 0 ? "-inf" : "inf";
  const detail::MpfrScope scope;
  detail::Float value(std::max<long>(2, static_cast<long>(mpz_sizeinbase(end.mantissa.get_mpz_t(), 2))));
  mpfr_set_z_2exp(value.get(), end.mantissa.get_mpz_t(), end.exponent, direction);
  return detail::decimal_text(value.get(), digits, direction);
}

}  // namespace

std::string detail::decimal_text(mpfr_srcptr value, int digits, mpfr_rnd_t direction) {
  if (mpfr_zero_p(value) != 0) return "0";
  if (mpfr_inf_p(value) != 0) return mpfr_signbit(value) != 0 ? "-inf" : "inf";
  constexpr int room_for_the_rest = 26;
  std::string text(digits + room_for_the_rest, '\0');
  mpfr_exp_t exponent = 0;
  mpfr_get_str(text.data(), &exponent, 10, digits, value, direction);
  text.resize(digits + (text.front() == '-' ? 1 : 0));
  return scientific_layout(std::move(text), exponent - 1);
}

std::string detail::decimal_text(const Number& value, int digits, mpfr_rnd_t direction) {
  if (!value.is_finite() || value.sign() == 0) return to_string(value);
  const Rational& exact = value.rational();
  const Integer overflow = power_of_ten(digits);
  // Start below the true exponent, and rise until the whole part has just `digits` digits.
  for (auto exponent = static_cast<long>(std::floor(rough_log2(exact) * std::log10(2.0) - 1e-3));;
       ++exponent) {
    const long shift = digits - 1 - exponent;
    const Integer dividend = abs(exact.get_num()) * power_of_ten(std::max(shift, 0L));
    const Integer divisor = exact.get_den() * power_of_ten(std::max(-shift, 0L));
    Integer whole;
    Integer rest;
    mpz_tdiv_qr(whole.get_mpz_t(), rest.get_mpz_t(), dividend.get_mpz_t(), divisor.get_mpz_t());
    if (whole >= overflow) continue;
    if (rounds_away(whole, rest, divisor, value.sign(), direction)) ++whole;
    const bool carried = whole == overflow;
    if (carried) whole /= 10;
    return scientific_layout(Integer(whole * value.sign()).get_str(), exponent + (carried ? 1 : 0));
  }
}

void detail::check_digits(int digits, int most) {
  if (digits >= 1 && digits <= most) return;
  const std::string allowed = "from 1 to " + std::to_string(most);
  if (digits < 1) throw InputError("digits must be " + allowed + ", not " + std::to_string(digits));
  throw PastLimit("digits = " + std::to_string(digits) + " is past the limit: it must be " + allowed);
}

std::string lower_text(const Enclosure& enclosure, int digits) {
  return end_text(enclosure, enclosure.lower, digits, MPFR_RNDD);
}

std::string upper_text(const Enclosure& enclosure, int digits) {
  return end_text(enclosure, enclosure.upper, digits, MPFR_RNDU);
}

}  // namespace paretosum
