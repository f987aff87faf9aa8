#include "batch/decimal.hpp"

#include <mpfr.h>

#include <cmath>
#include <cstdlib>

#include "batch/spelling.hpp"

namespace paretosum::batch {
namespace {

constexpr mpfr_prec_t fixed_bits = 192;

Rational through_mpfr(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), const Rational& argument) {
  struct Scratch {
    Scratch() { mpfr_init2(&value, fixed_bits); }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
      mpfr_clear(&value);
      mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    }
    __mpfr_struct value{};
  };
  thread_local Scratch scratch;
  mpfr_set_q(&scratch.value, argument.get_mpq_t(), MPFR_RNDN);
  function(&scratch.value, &scratch.value, MPFR_RNDN);
  Rational result;
  mpfr_get_q(result.get_mpq_t(), &scratch.value);
  return result;
}

}  // namespace

Rational power_of_ten(long exponent) {
  Rational power = 1;
  mpz_ui_pow_ui(exponent < 0 ? power.get_den_mpz_t() : power.get_num_mpz_t(), 10, std::labs(exponent));
  return power;
}

long decimal_exponent(const Rational& value) {
  // Each size may be one too large.
  long exponent = static_cast<long>(mpz_sizeinbase(value.get_num_mpz_t(), 10)) -
                  static_cast<long>(mpz_sizeinbase(value.get_den_mpz_t(), 10)) + 1;
  const Rational size = abs(value);
  while (size < power_of_ten(exponent)) --exponent;
  return exponent;
}

Integer floor_of(const Rational& value) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

Rational rounded_to_place(const Rational& value, long place) {
  const Rational unit = power_of_ten(place);
  return floor_of(value / unit + Rational(1, 2)) * unit;
}

Rational rounded_to_digits(const Rational& value, long digits) {
  return value == 0 ? value : rounded_to_place(value, decimal_exponent(value) + 1 - digits);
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
