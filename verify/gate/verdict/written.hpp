#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "gate/verdict/balls.hpp"

namespace paretosum::gate {

/// A number exactly as a file has it. Unlike a Number it may be NaN, or as small as 1e-10000000000.
class Written {
 public:
  /// `text` is `nan`, or in the syntax of parse_number. Throws InputError.
  explicit Written(std::string_view text);

  [[nodiscard]] bool is_nan() const { return nan_; }
  [[nodiscard]] bool is_infinite() const { return !scaled_.is_finite(); }
  [[nodiscard]] bool is_finite() const { return !is_nan() && !is_infinite(); }
  [[nodiscard]] int sign() const { return scaled_.sign(); }
  /// A decimal's significant digits, trailing zeros included. 0 for zero and for any other notation.
  [[nodiscard]] int digits() const { return digits_; }
  /// The power of ten of the last of those digits.
  [[nodiscard]] std::int64_t last_place() const { return place_; }

  [[nodiscard]] Real value(long precision) const;
  /// Half a unit in the last digit; 0 where digits() is.
  [[nodiscard]] Real half_unit(long precision) const;
  /// For a finite decimal, the nearest number of the format. For another notation, itself if it is one.
  [[nodiscard]] double nearest(const FloatFormat& format) const;
  /// For a finite number whose last place is within reach.
  [[nodiscard]] Rational exact() const;
  [[nodiscard]] bool equals(const Rational& other) const;

 private:
  void parse_decimal(std::string_view text);

  /// The value over 10^place_.
  Number scaled_;
  std::int64_t place_ = 0;
  int digits_ = 0;
  bool nan_ = false;
};

/// What a result stands for (docs/reference/gate.md, "How a result is read").
struct Reading {
  Reading(std::string_view text, const FloatFormat& format, bool as_written);

  /// The machine number that a short result spells, and otherwise the digits as written.
  [[nodiscard]] Real value(long precision) const;
  [[nodiscard]] bool same_as(const Reading& other) const;

  Written written;
  /// The double or float that the text spells, if it spells one.
  std::optional<double> machine;
  /// The text stands for that number, and is not just a long print of it.
  bool is_short = false;
};

}  // namespace paretosum::gate
