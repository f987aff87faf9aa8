#include "batch/spelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <optional>

#include "paretosum/number.hpp"

namespace paretosum::batch {
namespace {

constexpr std::size_t digits_pandas_reads = 17;
constexpr int widest_exponent = 308;

/// digits * 10^exponent, with the digits as written, leading zeros included.
struct PlainDecimal {
  std::string digits{};
  int exponent = 0;
};

std::optional<PlainDecimal> plain_decimal(std::string_view text) {
  PlainDecimal decimal;
  if (text.starts_with('-')) text.remove_prefix(1);
  if (const std::size_t e = text.find_first_of("eE"); e != std::string_view::npos) {
    const std::string_view power = text.substr(text.substr(e + 1).starts_with('+') ? e + 2 : e + 1);
    const auto parsed = std::from_chars(power.data(), power.data() + power.size(), decimal.exponent);
    if (parsed.ec != std::errc{} || parsed.ptr != power.data() + power.size()) return std::nullopt;
    if (decimal.exponent < -400 || decimal.exponent > 400) return std::nullopt;
    text = text.substr(0, e);
  }
  if (text.size() > 40) return std::nullopt;
  const std::size_t point = std::min(text.find('.'), text.size());
  const std::string_view fraction = text.substr(std::min(point + 1, text.size()));
  decimal.digits.assign(text.substr(0, point)).append(fraction);
  decimal.exponent -= static_cast<int>(fraction.size());
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  if (decimal.digits.empty() || !std::ranges::all_of(decimal.digits, is_digit)) return std::nullopt;
  return decimal;
}

/// digits * 10^exponent, correctly rounded; NaN beyond the doubles. Without a point, no locale can interfere.
double nearest_to(std::string_view digits, int exponent) {
  const double value = std::strtod(fmt::format("{}e{}", digits, exponent).c_str(), nullptr);
  return value == 0 || std::isinf(value) ? NAN : value;
}

/// pandas gathers the leading digits in a double, and scales that by a rounded power of ten.
double as_pandas_reads(const PlainDecimal& decimal) {
  const std::string_view kept = std::string_view(decimal.digits).substr(0, digits_pandas_reads);
  double value = 0;
  for (const char digit : kept) value = value * 10 + (digit - '0');
  const int exponent = decimal.exponent + static_cast<int>(decimal.digits.size() - kept.size());
  if (exponent >= 0) return value * nearest_to("1", exponent);
  if (exponent >= -widest_exponent) return value / nearest_to("1", -exponent);
  return value / nearest_to("1", -exponent - widest_exponent) / nearest_to("1", widest_exponent);
}

/// R works in 64 bits and then rounds again, which is safe if its error cannot cross a rounding boundary.
/// That relative error is below 2e-18, and below 6e-20 where only one operation is inexact.
bool suits_r(const PlainDecimal& decimal, double value) {
  constexpr std::size_t kept = 19;
  std::string digits = decimal.digits.substr(decimal.digits.find_first_not_of('0'));
  const bool rounds_once = digits.size() <= 15 && std::abs(decimal.exponent) <= 22;
  const int exponent = decimal.exponent + static_cast<int>(digits.size()) - static_cast<int>(kept);
  const std::uint64_t cut_off = digits.size() > kept ? 100 : 0;
  digits.resize(kept, '0');
  std::uint64_t middle = 0;
  std::from_chars(digits.data(), digits.data() + kept, middle);
  // In hundredths of the last digit kept.
  const std::uint64_t margin =
      middle / (rounds_once ? 160'000'000'000'000'000 : 5'000'000'000'000'000) + cut_off;
  const auto rounds_alike = [&](std::uint64_t units, std::uint64_t hundredths) {
    return nearest_to(fmt::format("{}{:02}", units, hundredths), exponent - 2) == value;
  };
  return rounds_alike(middle - margin / 100 - 1, 99 - margin % 100) &&
         rounds_alike(middle + (margin + 1) / 100, (margin + 1) % 100);
}

/// A shortcut for most short decimals: both readers divide two exact numbers, and the quotient is well
/// clear of a rounding boundary.
bool is_plainly_portable(const PlainDecimal& decimal) {
  if (decimal.digits.size() > 15 || decimal.exponent > 0 || decimal.exponent < -22) return false;
  if (decimal.exponent == 0) return true;
  double whole = 0;
  for (const char digit : decimal.digits) whole = whole * 10 + (digit - '0');
  double scale = 1;
  for (int i = decimal.exponent; i < 0; ++i) scale *= 10;
  const double quotient = whole / scale;
  return std::abs(std::fma(quotient, scale, -whole)) <
         0.49 * (quotient - std::nextafter(quotient, 0)) * scale;
}

/// Tries the decimals of `length` digits around `value`, nearest first, each with `tail` after it.
std::optional<std::string> portable_near(double value, int length, std::string_view tail) {
  const PlainDecimal nearest = plain_decimal(fmt::format("{:.{}e}", std::abs(value), length - 1)).value();
  const std::int64_t middle = std::strtoll(nearest.digits.c_str(), nullptr, 10);
  const int last_place = nearest.exponent - static_cast<int>(tail.size());
  // One double spans up to 23 units of the 17th digit.
  const int reach = length < 17 ? 1 : 12;
  for (int step = 0; step <= 2 * reach; ++step) {
    std::string text = std::to_string(middle + (step % 2 == 0 ? step / 2 : -(step + 1) / 2)).append(tail);
    if (nearest_to(text, last_place) != std::abs(value)) continue;
    const int power = last_place + static_cast<int>(text.size()) - 1;
    const bool is_plain = power >= 0 && power < 15;
    text.insert(is_plain ? power + 1 : 1, ".");
    if (!is_plain) text += fmt::format("e{:+03}", power);
    if (is_portable(text)) return value < 0 ? "-" + text : text;
  }
  return std::nullopt;
}

}  // namespace

bool is_portable(std::string_view text) {
  if (text == "inf" || text == "-inf") return true;
  const std::optional<PlainDecimal> decimal = plain_decimal(text);
  if (!decimal) return false;
  if (decimal->digits.find_first_not_of('0') == std::string::npos) return decimal->exponent <= 0;
  if (is_plainly_portable(*decimal)) return true;
  const double value = nearest_to(decimal->digits, decimal->exponent);
  return as_pandas_reads(*decimal) == value && suits_r(*decimal, value);
}

std::string portable_spelling(double value) {
  std::string shortest = shortest_decimal(value);
  if (is_portable(shortest)) return shortest;
  for (const int length : {15, 16, 17}) {
    if (auto text = portable_near(value, length, "")) return *text;
  }
  // pandas ignores an 18th digit, which can carry a decimal that it reads right into the double's interval.
  if (auto text = portable_near(value, 17, "9")) return *text;
  return suits_r(plain_decimal(shortest).value(), std::abs(value)) ? shortest : fmt::format("{:.16e}", value);
}

}  // namespace paretosum::batch
