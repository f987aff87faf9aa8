#include "paretosum/number.hpp"

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "law/mpfr_scope.hpp"
#include "paretosum/errors.hpp"

namespace paretosum {
namespace {

/// Writes d.ddd * 10^exponent, plainly where that is easy to read.
std::string decimal_layout(bool negative, std::string digits, long exponent) {
  digits.erase(digits.find_last_not_of('0') + 1);
  const auto length = static_cast<long>(digits.size());
  std::string text = negative ? "-" : "";
  if (exponent < -4 || exponent >= 16) {
    if (length > 1) digits.insert(1, 1, '.');
    text.append(digits).append(exponent < 0 ? "e-" : "e+").append(std::labs(exponent) < 10 ? 1 : 0, '0');
    return text.append(std::to_string(std::labs(exponent)));
  }
  if (exponent < 0) return text.append("0.").append(-exponent - 1, '0').append(digits);
  if (length <= exponent + 1) return text.append(digits).append(exponent + 1 - length, '0');
  return text.append(digits.insert(exponent + 1, 1, '.'));
}

}  // namespace

Number Number::infinity(int sign) {
  Number result(Rational(sign < 0 ? -1 : 1));
  result.infinite_ = true;
  return result;
}

Number Number::from_double(double value) {
  if (std::isnan(value)) throw InputError("NaN is not allowed: a number must be finite, or an infinity");
  if (std::isinf(value)) return infinity(value < 0 ? -1 : 1);
  const detail::MpfrScope scope;
  Number result;
  mpq_set_d(result.value_.get_mpq_t(), value);
  return result;
}

const Rational& Number::rational() const {
  if (infinite_) throw InputError(to_string(*this) + " is not allowed here: the number must be finite");
  return value_;
}

std::strong_ordering operator<=>(const Number& a, const Number& b) {
  if (a.infinite_ || b.infinite_) return (a.infinite_ ? a.sign() : 0) <=> (b.infinite_ ? b.sign() : 0);
  return cmp(a.value_, b.value_) <=> 0;
}

std::string to_string(const Number& number) {
  if (!number.is_finite()) return number.sign() < 0 ? "-inf" : "inf";
  if (number.sign() == 0) return "0";
  const Rational& value = number.rational();
  const mp_bitcnt_t twos = mpz_scan1(value.get_den_mpz_t(), 0);
  Integer rest = value.get_den() >> twos;
  const mp_bitcnt_t fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), Integer(5).get_mpz_t());
  if (rest != 1) return value.get_str();
  const mp_bitcnt_t places = std::max(twos, fives);
  Integer scaled;
  mpz_ui_pow_ui(scaled.get_mpz_t(), 5, places - fives);
  scaled = abs(scaled * value.get_num()) << (places - twos);
  const std::string digits = scaled.get_str();
  return decimal_layout(number.sign() < 0, digits, static_cast<long>(digits.size() - 1 - places));
}

std::string shortest_decimal(double value) {
  if (std::isnan(value)) return "nan";
  if (std::isinf(value)) return value < 0 ? "-inf" : "inf";
  // A comparison would take a subnormal for 0 where the caller flushes them.
  if (std::bit_cast<std::uint64_t>(value) << 1U == 0) return std::signbit(value) ? "-0" : "0";
  const detail::MpfrScope scope;
  std::array<char, 32> buffer{};
  std::to_chars(buffer.data(), &buffer.back(), std::abs(value), std::chars_format::scientific);
  const std::string_view text(buffer.data());
  const std::size_t e = text.find('e');
  std::string digits(text.substr(0, e));
  std::erase(digits, '.');
  return decimal_layout(std::signbit(value), std::move(digits), std::strtol(&text[e + 1], nullptr, 10));
}

}  // namespace paretosum
