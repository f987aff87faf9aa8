#include <algorithm>
#include <string>

#include "law/messages.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/limits.hpp"
#include "paretosum/number.hpp"

namespace paretosum {
namespace {

/// Reads one number from left to right, in any letter case.
class NumberScanner {
 public:
  explicit NumberScanner(std::string_view text) : whole_(text), rest_(text) {}

  Number number() {
    const int sign = take_sign();
    if (take("infinity") || take("inf")) return finished(Number::infinity(sign));
    Rational value = magnitude();
    if (take("/")) {
      const Rational denominator = magnitude();
      if (denominator == 0)
        throw InputError(detail::quote_text(whole_) + " is not a number: it divides by 0");
      value /= denominator;
    }
    if (sign < 0) value = -value;
    return finished(std::move(value));
  }

 private:
  static char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

  [[noreturn]] void reject() const {
    throw InputError(detail::quote_text(whole_) +
                     " is not a number: write one like 0.9, -1/3, 1e-300, 0x1.8p+1 or inf");
  }

  [[nodiscard]] Number finished(Number value) const {
    if (!rest_.empty()) reject();
    return value;
  }

  bool take(std::string_view word) {
    const auto same = [](char wanted, char found) { return wanted == lower(found); };
    if (rest_.size() < word.size() || !std::equal(word.begin(), word.end(), rest_.begin(), same))
      return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  int take_sign() {
    if (take("-")) return -1;
    take("+");
    return 1;
  }

  std::string_view take_digits(bool hexadecimal) {
    const auto is_digit = [&](char c) {
      return (c >= '0' && c <= '9') || (hexadecimal && lower(c) >= 'a' && lower(c) <= 'f');
    };
    const std::string_view digits(rest_.begin(), std::find_if_not(rest_.begin(), rest_.end(), is_digit));
    rest_.remove_prefix(digits.size());
    return digits;
  }

  long take_exponent(long limit) {
    const int sign = take_sign();
    const std::string_view digits = take_digits(false);
    if (digits.empty() || !(rest_.empty() || rest_.front() == '/')) reject();
    long size = 0;
    for (const char digit : digits) {
      size = size * 10 + (digit - '0');
      if (size > limit) {
        throw PastLimit("the exponent of " + detail::quote_text(whole_) +
                        " is past the limit: it must be from -" + std::to_string(limit) + " to " +
                        std::to_string(limit));
      }
    }
    return sign * size;
  }

  Rational magnitude() {
    const bool hexadecimal = take("0x");
    std::string digits(take_digits(hexadecimal));
    const std::string_view fraction = take(".") ? take_digits(hexadecimal) : std::string_view();
    digits += fraction;
    if (digits.empty()) reject();
    long exponent = -static_cast<long>(fraction.size()) * (hexadecimal ? 4 : 1);
    if (take(hexadecimal ? "p" : "e")) {
      exponent += take_exponent(hexadecimal ? limits::binary_exponent : limits::decimal_exponent);
    }
    Rational value;
    value.get_num().set_str(digits, hexadecimal ? 16 : 10);
    Integer scale;
    mpz_ui_pow_ui(scale.get_mpz_t(), hexadecimal ? 2 : 10, std::labs(exponent));
    (exponent < 0 ? value.get_den() : value.get_num()) *= scale;
    value.canonicalize();
    return value;
  }

  std::string_view whole_, rest_;
};

}  // namespace

Number parse_number(std::string_view text) {
  if (text.size() > limits::number_length) {
    throw PastLimit(detail::quote_text(text) + " has " + std::to_string(text.size()) +
                    " characters, past the limit of " + std::to_string(limits::number_length) +
                    " for a number");
  }
  return NumberScanner(text).number();
}

}  // namespace paretosum
