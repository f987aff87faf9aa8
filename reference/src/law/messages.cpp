#include "law/messages.hpp"

#include <algorithm>

#include "law/rationals.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/limits.hpp"

namespace paretosum::detail {
namespace {

bool continues_a_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// Keeps both ends, since a number's exponent is at its end.
std::string abridged(std::string_view text) {
  if (text.size() <= 64) return std::string(text);
  std::size_t head = 40;
  std::size_t tail = text.size() - 16;
  while (head > 0 && continues_a_character(text[head])) --head;
  while (tail < text.size() && continues_a_character(text[tail])) ++tail;
  return std::string(text.substr(0, head)).append("...").append(text.substr(tail));
}

}  // namespace

std::string quote_text(std::string_view text) {
  std::string shown = abridged(text);
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char byte) { return byte < 0x20 || byte == 0x7F; }, '?');
  return '\'' + shown + '\'';
}

std::string brief_text(const Number& number) { return abridged(to_string(number)); }

void refuse(Parameter parameter, const std::string& shown, std::string_view allowed) {
  if (allowed.empty()) allowed = info(parameter).allowed;
  throw InputError(std::string(name(parameter)).append(" must be ").append(allowed) + ", not " + shown,
                   parameter);
}

const Rational& checked(Parameter parameter, const Number& value, bool is_allowed) {
  check_size(name(parameter), value);
  if (!value.is_finite() || !is_allowed) refuse(parameter, brief_text(value));
  return value.rational();
}

void check_size(std::string_view what, const Number& number) {
  if (!number.is_finite()) return;
  const std::size_t bits = height_bits(number.rational());
  if (bits <= limits::rational_bits) return;
  throw PastLimit(std::string(what) + " has a numerator or denominator of " + std::to_string(bits) +
                  " bits, past the limit of " + std::to_string(limits::rational_bits));
}

}  // namespace paretosum::detail
