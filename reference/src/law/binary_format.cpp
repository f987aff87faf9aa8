#include "paretosum/binary_format.hpp"

#include <algorithm>
#include <string>

#include "law/mpfr_scope.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/limits.hpp"

namespace paretosum {

void detail::check_format(const BinaryFormat& format) {
  if (format.precision < 2 || format.min_exponent > 0 || format.max_exponent < 1) {
    throw InputError("a binary format needs at least 2 bits, and an exponent range that holds 1/2 and 1");
  }
  if (format.precision > limits::bits) {
    throw PastLimit("a precision of " + std::to_string(format.precision) + " bits is past the limit of " +
                    std::to_string(limits::bits));
  }
}

void detail::fit_to_format(mpfr_ptr value, int ternary, const BinaryFormat& format) {
  if (mpfr_regular_p(value) == 0) return;
  if (mpfr_get_exp(value) >= format.min_exponent && mpfr_get_exp(value) <= format.max_exponent) return;
  const MpfrScope scope;
  // MPFR counts the exponent range from the least subnormal.
  const long subnormal_binades = format.subnormals ? format.precision - 1 : 0;
  mpfr_set_emin(std::max(format.min_exponent, mpfr_get_emin_min() + subnormal_binades) - subnormal_binades);
  mpfr_set_emax(std::min(format.max_exponent, mpfr_get_emax_max()));
  ternary = mpfr_check_range(value, ternary, MPFR_RNDN);
  if (format.subnormals) mpfr_subnormalize(value, ternary, MPFR_RNDN);
}

void round_number(mpfr_ptr result, const BinaryFormat& format, const Number& number) {
  detail::check_format(format);
  const detail::MpfrScope scope;
  mpfr_set_prec(result, format.precision);
  if (number.is_finite()) {
    detail::fit_to_format(result, mpfr_set_q(result, number.rational().get_mpq_t(), MPFR_RNDN), format);
  } else {
    mpfr_set_inf(result, number.sign());
  }
}

double nearest_double(const Number& number) {
  const detail::MpfrScope scope;
  detail::Float result(binary64_format.precision);
  round_number(result.get(), binary64_format, number);
  return mpfr_get_d(result.get(), MPFR_RNDN);
}

}  // namespace paretosum
