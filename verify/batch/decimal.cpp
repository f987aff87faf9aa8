#include "batch/decimal.hpp"

#include <mpfr.h>

#include <cmath>
#include <cstdlib>

#include "batch/spelling.hpp"
#include "law/rationals.hpp"

namespace paretosum::batch {
namespace {

constexpr mpfr_prec_t fixed_bits = 192;

Rational through_mpfr(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), const Rational& argument) {
  MPFR_DECL_INIT(value, fixed_bits);
  mpfr_set_q(value, argument.get_mpq_t(), MPFR_RNDN);
  function(value, value, MPFR_RNDN);
  Rational result;
  mpfr_get_q(result.get_mpq_t(), value);
  return result;
}

}  // namespace

Rational power_of_ten(long exponent) {
  const Rational power = detail::power_of_ten(std::labs(exponent));
  return exponent < 0 ? 1 / power : power;
}

long decimal_exponent(const Rational& value) {
  // Each size may be one too large.
  long exponent = static_cast<long>(mpz_sizeinbase(value.get_num_mpz_t(), 10)) -
                  static_cast<long>(mpz_sizeinbase(value.get_den_mpz_t(), 10)) + 1;
  const Rational size = abs(value);
  while (size < power_of_ten(exponent)) --exponent;
  return exponent;
}

Rational rounded_to_place(const Rational& value, long place) {
  const Rational unit = power_of_ten(place);
  return detail::floor_of(value / unit + Rational(1, 2)) * unit;
}

Rational rounded_to_digits(const Rational& value, long digits) {
  return value == 0 ? value : rounded_to_place(value, decimal_exponent(value) + 1 - digits);
}

double read_double(std::string_view text) {
  return text == "nan" ? NAN
                       : std::copysign(nearest_double(parse_number(text)), text.starts_with('-') ? -1 : 1);
}

double portable_double(const Number& value) {
  const double nearest = nearest_double(value);
  double candidate = nearest;
  for (int step = 0; step < 8; ++step) {
    if (is_portable(portable_spelling(candidate))) return candidate;
    candidate = std::nextafter(candidate, HUGE_VAL);
  }
  return nearest;
}

Rational fixed_log(const Rational& value) { return through_mpfr(mpfr_log, value); }

Rational fixed_exp(const Rational& value) { return through_mpfr(mpfr_exp, value); }

}  // namespace paretosum::batch
