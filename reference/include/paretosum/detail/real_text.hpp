#pragma once

// Not a public interface. Numbers cross between the templates and the library as exact text, such as
// `-0x3p-1`, `1.5e+00` or `inf`, so that these headers need neither GMP's nor Boost's.

#include <concepts>
#include <ios>
#include <limits>
#include <string>
#include <string_view>

namespace paretosum::detail {

/// What a result is rounded to. The fields are those of BinaryFormat; a decimal format has digits alone.
struct RealFormat {
  long digits = 0;
  long min_exponent = 0;
  long max_exponent = 0;
  bool subnormals = false;
  bool decimal = false;
};

/// RealText<Real> has format(), write(x) and read(text). The text read is a number of that format.
template <class Real>
struct RealText {
  static_assert(sizeof(Real) == 0,
                "paretosum needs float, double, long double, or a Boost.Multiprecision float that has "
                "infinities: mpfr_float, cpp_bin_float, cpp_dec_float or float128");
};

// These are compiled in the library, where a user's -ffast-math cannot hide a NaN.
std::string write_builtin(long double x);
long double read_builtin(const std::string& text);

template <std::floating_point Real>
requires(std::numeric_limits<Real>::is_specialized&& std::numeric_limits<Real>::digits <=
         std::numeric_limits<long double>::digits) struct RealText<Real> {
  using Limits = std::numeric_limits<Real>;

  static RealFormat format() { return {Limits::digits, Limits::min_exponent, Limits::max_exponent, true}; }
  static std::string write(Real x) { return write_builtin(x); }
  static Real read(const std::string& text) { return static_cast<Real>(read_builtin(text)); }
};

template <class Real>
concept MpfrBacked = requires(const Real& x) {
  x.backend().data()[0]._mpfr_prec;
};

// Each `number` is an mpfr_t.
RealFormat format_of_mpfr(const void* number);
std::string write_mpfr(const void* number);
void read_mpfr(void* number, const std::string& text);

/// A new Real has the type's precision, or the current default where that is variable.
template <MpfrBacked Real>
struct RealText<Real> {
  static RealFormat format() { return format_of_mpfr(Real().backend().data()); }
  static std::string write(const Real& x) { return write_mpfr(x.backend().data()); }
  static Real read(const std::string& text) {
    Real x;
    read_mpfr(x.backend().data(), text);
    return x;
  }
};

template <class Real, int radix>
concept BoostFloat = !MpfrBacked<Real> && std::numeric_limits<Real>::has_infinity &&
                     std::numeric_limits<Real>::radix == radix && requires {
  typename Real::backend_type::exponent_type;
};

template <BoostFloat<10> Real>
struct RealText<Real> {
  static RealFormat format() { return {.digits = std::numeric_limits<Real>::digits10, .decimal = true}; }
  static std::string write(const Real& x) { return x.str(0, std::ios_base::scientific); }
  /// Boost cannot parse an exponent that does not fit its own.
  static Real read(const std::string& text) {
    using Limits = std::numeric_limits<Real>;
    const std::size_t e = text.find('e');
    const long long exponent = e == std::string::npos ? 0 : std::stoll(text.substr(e + 1));
    if (exponent < Limits::min_exponent10) return Real(0);
    if (exponent <= Limits::max_exponent10) return Real(text);
    return text.starts_with('-') ? Real(-Limits::infinity()) : Limits::infinity();
  }
};

/// One hexadecimal digit at a time, so that every step is exact.
template <BoostFloat<2> Real>
struct RealText<Real> {
  using Limits = std::numeric_limits<Real>;
  using Exponent = typename Real::backend_type::exponent_type;
  static constexpr std::string_view hex_digits = "0123456789abcdef";

  /// cpp_bin_float's own min_exponent and max_exponent are one less than the standard's meaning.
  static RealFormat format() {
    Exponent least = 0;
    Exponent greatest = 0;
    const Real smallest_normal = (Limits::min)();
    const Real smallest = Limits::denorm_min();
    split(smallest_normal, least);
    split((Limits::max)(), greatest);
    return {Limits::digits, least, greatest, smallest > 0 && smallest < smallest_normal};
  }

  static std::string write(const Real& x) {
    if (isnan(x)) return "nan";
    if (isinf(x)) return x < 0 ? "-inf" : "inf";
    Exponent exponent = 0;
    std::string text = x < 0 ? "-0x0." : "0x0.";
    Real fraction = split(abs(x), exponent);
    do {
      fraction = ldexp(fraction, 4);
      const auto digit = static_cast<unsigned>(fraction);
      text += hex_digits[digit];
      fraction -= digit;
    } while (fraction != 0);
    return text + 'p' + std::to_string(exponent);
  }

  static Real read(const std::string& text) {
    if (text.starts_with('-')) return -read(text.substr(1));
    if (text == "inf") return Limits::infinity();
    const std::size_t end = text.find('p');
    long long exponent = std::stoll(text.substr(end + 1));
    Real fraction = 0;
    for (std::size_t at = end - 1; text[at] != 'x'; --at, exponent += 4) {
      fraction += hex_digits.find(text[at]);
      fraction = ldexp(fraction, -4);
    }
    return ldexp(fraction, static_cast<Exponent>(exponent));
  }

 private:
  static Real split(const Real& x, Exponent& exponent) { return frexp(x, &exponent); }
};

}  // namespace paretosum::detail
