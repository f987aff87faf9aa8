#include "gate/verdict/written.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <string>

#include "batch/decimal.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/limits.hpp"
#include "system/quoting.hpp"

namespace paretosum::gate {
namespace {

constexpr std::int64_t largest_written_exponent = 1'000'000'000'000'000'000;

Real times_power_of_ten(Real x, std::int64_t exponent) {
  const Real power = pow(Real(10, x.precision()), static_cast<std::uint64_t>(std::abs(exponent)));
  return exponent < 0 ? std::move(x) / power : std::move(x) * power;
}

std::string_view without_plus(std::string_view text) { return text.substr(text.starts_with('+') ? 1 : 0); }

/// Nothing where it would overflow, or underflow to 0.
std::optional<double> nearest_in(const FloatFormat& format, const Written& written) {
  const double value = written.nearest(format);
  return std::isinf(value) || (value == 0 && written.sign() != 0) ? std::nullopt : std::optional(value);
}

/// Whether `written` is within so many half units of its last digit from `number`.
bool is_printed_from(const Written& written, double number, int half_units) {
  const long precision = 4L * written.digits() + 64;
  return !certainly_less(written.half_unit(precision) * half_units,
                         abs(written.value(precision) - Real(number, precision)));
}

}  // namespace

Written::Written(std::string_view text) : nan_(text == "nan") {
  if (nan_) return;
  if (text.find_first_not_of("0123456789+-.eE") == std::string_view::npos) {
    parse_decimal(text);
  } else {
    scaled_ = parse_number(text);
  }
}

void Written::parse_decimal(std::string_view text) {
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  if (mark < text.size()) {
    const std::string_view exponent = without_plus(text.substr(mark + 1));
    const auto [end, error] = std::from_chars(exponent.data(), exponent.data() + exponent.size(), place_);
    if (error != std::errc{} || end != exponent.data() + exponent.size() ||
        place_ > largest_written_exponent || place_ < -largest_written_exponent) {
      throw InputError("the exponent of " + io::quote(text) + " must be an integer of at most 18 digits");
    }
  }
  std::string figures(without_plus(text.substr(0, mark)));
  if (const std::size_t point = figures.find('.'); point != std::string::npos) {
    place_ -= static_cast<std::int64_t>(figures.size() - point - 1);
    figures.erase(point, 1);
  }
  Integer integer;
  if (figures.size() > limits::number_length || integer.set_str(figures, 10) != 0) {
    throw InputError(io::quote(text) + " is not a number of at most " +
                     std::to_string(limits::number_length) + " characters");
  }
  scaled_ = Rational(integer);
  if (integer == 0) {
    place_ = 0;
  } else {
    digits_ = static_cast<int>(figures.size() - figures.find_first_not_of("-0"));
  }
}

Real Written::value(long precision) const {
  return times_power_of_ten(Real(scaled_.rational(), precision), place_);
}

Real Written::half_unit(long precision) const {
  return times_power_of_ten(Real(digits_ == 0 ? 0.0 : 0.5, precision), place_);
}

double Written::nearest(const FloatFormat& format) const {
  const Rational& scaled = scaled_.rational();
  if (digits_ == 0)
    return format.is_single() ? static_cast<float>(nearest_double(scaled)) : nearest_double(scaled);
  // Without a decimal point, the text means the same in every locale.
  const std::string text = scaled.get_str() + "e" + std::to_string(place_);
  return format.is_single() ? std::strtof(text.c_str(), nullptr) : std::strtod(text.c_str(), nullptr);
}

Rational Written::exact() const { return scaled_.rational() * batch::power_of_ten(place_); }

bool Written::equals(const Rational& other) const {
  return is_finite() && std::abs(place_) <= limits::decimal_exponent && exact() == other;
}

Reading::Reading(std::string_view text, const FloatFormat& format, bool as_written) : written(text) {
  if (!written.is_finite() || as_written) return;
  const std::optional<double> nearest = nearest_in(format, written);
  if (!nearest) return;
  if (written.digits() == 0) {
    is_short = written.equals(Rational(*nearest));
  } else if (written.digits() <= format.round_trip_digits) {
    // A subnormal holds fewer digits, and printers of shortest forms need not choose the closest one.
    is_short = std::ilogb(*nearest) >= format.min_exponent || is_printed_from(written, *nearest, 2);
  } else {
    // Many languages print a float as the double that it is.
    is_short =
        written.digits() <= double_format.round_trip_digits && nearest_in(double_format, written) == nearest;
  }
  if (is_short || (written.digits() > 0 && is_printed_from(written, *nearest, 1))) machine = nearest;
}

Real Reading::value(long precision) const {
  return is_short ? Real(*machine, precision) : written.value(precision);
}

bool Reading::same_as(const Reading& other) const {
  if (!written.is_finite() || !other.written.is_finite()) {
    return written.is_nan() == other.written.is_nan() &&
           written.is_infinite() == other.written.is_infinite() && written.sign() == other.written.sign();
  }
  if (machine && other.machine && (is_short || other.is_short)) return *machine == *other.machine;
  // Two different decimals cannot overlap at this precision.
  const long precision = 4L * std::max(written.digits(), other.written.digits()) + 256;
  return written.value(precision).overlaps(other.written.value(precision));
}

}  // namespace paretosum::gate
