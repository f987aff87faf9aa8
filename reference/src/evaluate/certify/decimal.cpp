#include "evaluate/certify/decimal.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <cstring>

#include "law/mpfr_scope.hpp"
#include "law/rationals.hpp"
#include "paretosum/enclosure.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/limits.hpp"

namespace paretosum {
namespace {

/// For a sign, a point and an exponent.
constexpr int room_for_the_rest = 26;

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

std::optional<std::string> detail::common_decimal_text(mpfr_srcptr lower, mpfr_srcptr upper, int digits) {
  constexpr long most_places = 400;
  if (mpfr_sgn(lower) <= 0) return std::nullopt;
  // A wrong guess at the exponent shows in the number of digits.
  long twos = 0;
  const double fraction = mpfr_get_d_2exp(&twos, lower, MPFR_RNDN);
  const auto exponent =
      static_cast<long>(std::floor(std::log10(fraction) + static_cast<double>(twos) * std::log10(2.0)));
  const long places = digits - 1 - exponent;
  if (places < 0 || places > most_places) return std::nullopt;
  // These keep their memory from call to call.
  thread_local std::array<Integer, 3> scratch;
  mpz_ptr fives = scratch[2].get_mpz_t();
  mpz_ui_pow_ui(fives, 5, places);
  for (const int side : {0, 1}) {
    // The end is an integer times 2^-cut, in units of the last digit.
    mpz_ptr whole = scratch[side].get_mpz_t();
    const long cut = -mpfr_get_z_2exp(whole, side == 0 ? lower : upper) - places;
    mpz_mul(whole, whole, fives);
    if (cut < 1 || mpz_scan1(whole, 0) == static_cast<mp_bitcnt_t>(cut - 1)) return std::nullopt;  // a tie
    const int half = mpz_tstbit(whole, cut - 1);
    mpz_tdiv_q_2exp(whole, whole, cut);
    mpz_add_ui(whole, whole, half);
  }
  if (scratch[0] != scratch[1]) return std::nullopt;
  std::string text(digits + room_for_the_rest, '\0');
  text.resize(std::strlen(mpz_get_str(text.data(), 10, scratch[0].get_mpz_t())));
  // A number that rounds up to a power of ten has a finer last digit.
  const bool is_power = text.front() == '1' && text.find_first_not_of('0', 1) == std::string::npos;
  if (std::ssize(text) != digits || is_power) return std::nullopt;
  return scientific_layout(std::move(text), exponent);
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
