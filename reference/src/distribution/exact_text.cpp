#include "distribution/exact_text.hpp"

#include <limits>

#include "law/mpfr_scope.hpp"
#include "paretosum/errors.hpp"

namespace paretosum::detail {

Number parse_argument(std::string_view what, const std::string& text) {
  if (text == "nan") throw InputError(std::string(what) + " must be a number, not NaN");
  try {
    return parse_number(text);
  } catch (const PastLimit& error) {
    throw PastLimit(std::string(what) + ": " + error.what());
  }
}

RealFormat format_of_mpfr(const void* number) {
  return {mpfr_get_prec(static_cast<mpfr_srcptr>(number)), mpfr_get_emin(), mpfr_get_emax(), false};
}

std::string write_mpfr(const void* number) {
  const auto* x = static_cast<mpfr_srcptr>(number);
  if (mpfr_nan_p(x) != 0) return "nan";
  const std::string sign = mpfr_signbit(x) != 0 ? "-" : "";
  if (mpfr_inf_p(x) != 0) return sign + "inf";
  if (mpfr_zero_p(x) != 0) return sign + "0x0p0";
  const MpfrScope scope;
  Integer mantissa;
  const long exponent = mpfr_get_z_2exp(mantissa.get_mpz_t(), x);
  const auto zeros = static_cast<long>(mpz_scan1(mantissa.get_mpz_t(), 0));
  mantissa = abs(mantissa) >> zeros;
  return sign + "0x" + mantissa.get_str(16) + 'p' + std::to_string(exponent + zeros);
}

void read_mpfr(void* number, const std::string& text) {
  const MpfrScope scope;
  mpfr_set_str(static_cast<mpfr_ptr>(number), text.c_str(), 0, MPFR_RNDN);
}

std::string write_builtin(long double x) {
  const MpfrScope scope;
  Float exact(std::numeric_limits<long double>::digits);
  mpfr_set_ld(exact.get(), x, MPFR_RNDN);
  return write_mpfr(exact.get());
}

long double read_builtin(const std::string& text) {
  const MpfrScope scope;
  Float exact(std::numeric_limits<long double>::digits);
  read_mpfr(exact.get(), text);
  return mpfr_get_ld(exact.get(), MPFR_RNDN);
}

}  // namespace paretosum::detail
