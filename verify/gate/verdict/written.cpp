#include "gate/verdict/written.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "io/text/writing.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/limits.hpp"

namespace paretosum::gate {
namespace {

constexpr std::int64_t largest_written_exponent = 1'000'000'000'000'000'000;

Real times_power_of_ten(Real x, std::int64_t exponent) {
  const Real power = pow(Real(10, x.precision()), static_cast<std::uint64_t>(std::abs(exponent)));
  return exponent < 0 ? std::move(x) / power : std::move(x) * power;
}

std::string_view without_plus(std::string_view text) { return text.substr(text.starts_with('+') ? 1 : 0); }

/// Nothing where it would overflow, or underflow to 0.
template <class Float>
std::optional<double> nearest_to_decimal(std::string_view text) {
  text = without_plus(text);
  Float value = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc{}) return std::nullopt;
  return value;
}

std::optional<double> spelled_exactly(const Written& written, const FloatFormat& format) {
  const double wide = written.value(double_format.precision).estimate();
  if (!(std::abs(wide) < std::ldexp(2.0, static_cast<int>(format.max_exponent)))) return std::nullopt;
  const double value = format.is_single() ? static_cast<float>(wide) : wide;
  return std::isfinite(value) && written.equals(Rational(value)) ? std::optional(value) : std::nullopt;
}

std::optional<double> spelled_number(std::string_view text, const Written& written,
                                     const FloatFormat& format) {
  if (written.digits() == 0) return spelled_exactly(written, format);
  const auto nearest =
      format.is_single() ? nearest_to_decimal<float>(text) : nearest_to_decimal<double>(text);
  if (!nearest) return std::nullopt;
  const bool few_digits = written.digits() <= format.round_trip_digits;
  if (few_digits && std::ilogb(*nearest) >= format.min_exponent) return nearest;
  // Printers of shortest forms need not choose the closest one, so short texts get a whole unit.
  const long precision = 4L * written.digits() + 64;
  const bool maybe_shortest = written.digits() <= double_format.round_trip_digits;
  const Real slack = ldexp(written.half_unit(precision), maybe_shortest ? 1 : 0);
  const Real distance = abs(written.value(precision) - Real(*nearest, precision));
  return certainly_less(slack, distance) ? std::nullopt : nearest;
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

bool Written::equals(const Rational& other) const {
  if (!is_finite() || std::abs(place_) > limits::decimal_exponent) return false;
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(place_));
  return place_ < 0 ? scaled_.rational() == other * power : scaled_.rational() * power == other;
}

Reading::Reading(std::string_view text, const FloatFormat& format, bool as_written) : written(text) {
  if (written.is_finite() && !as_written) machine = spelled_number(text, written, format);
}

Real Reading::value(long precision) const {
  return is_short() ? Real(*machine, precision) : written.value(precision);
}

bool Reading::same_as(const Reading& other) const {
  if (!written.is_finite() || !other.written.is_finite()) {
    return written.is_nan() == other.written.is_nan() &&
           written.is_infinite() == other.written.is_infinite() && written.sign() == other.written.sign();
  }
  if (machine && other.machine && (is_short() || other.is_short())) return *machine == *other.machine;
  // Two different decimals cannot overlap at this precision.
  const long precision = 4L * std::max(written.digits(), other.written.digits()) + 256;
  return written.value(precision).overlaps(other.written.value(precision));
}

}  // namespace paretosum::gate
