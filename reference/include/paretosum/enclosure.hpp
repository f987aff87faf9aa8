#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "paretosum/number.hpp"

namespace paretosum {

/// mantissa * 2^exponent, or an infinity with the mantissa's sign. The exponent can be far too large
/// for a Rational: a tail of a billion terms reaches 10^(-10^10).
struct Dyadic {
  Integer mantissa{};
  std::int64_t exponent = 0;
  bool infinite = false;
};

/// What certified a value.
struct Certificate {
  bool inversion = false;
  bool convolution = false;
  /// One convolution step checked the inversion, where a whole convolution is out of reach.
  bool step_check = false;
  /// A closed form gave the value (outside the support, say, or the characteristic function). Beside a
  /// method, it settled an exact tie that the method's enclosure straddled.
  bool closed_form = false;
  /// Convolution was out of reach, and inversion's cdf and sf of this law, from two contours, added up to 1.
  /// With a fixed count that comes on top of the step check. With a random count it is the only check.
  bool total_check = false;
};

/// The true value lies in [lower, upper].
struct Enclosure {
  Dyadic lower{}, upper{};
  /// The value itself, where it is known to be rational or infinite.
  std::optional<Number> exact{};
  Certificate certificate{};
  /// There is no true value, as for the variance of a law with no mean. The ends then mean nothing.
  bool undefined = false;
};

/// An end in decimal, rounded outwards to `digits` significant digits.
std::string lower_text(const Enclosure& enclosure, int digits);
std::string upper_text(const Enclosure& enclosure, int digits);

}  // namespace paretosum
