#pragma once

#include <cstddef>
#include <optional>

#include "ball/real.hpp"
#include "paretosum/number.hpp"

namespace paretosum::detail {

/// log2 |value|, for choosing parameters: it bounds nothing. -inf at 0.
double rough_log2(const Rational& value);

/// The bits of the larger of the numerator and the denominator.
std::size_t height_bits(const Rational& value);

Rational power_of_two(slong exponent);

/// The midpoint of a finite ball whose exponent is of a size that a Rational can hold.
Rational midpoint_rational(const Real& ball);

/// base^exponent for base > 0, where that is rational and of at most about `max_bits` bits.
std::optional<Rational> rational_power(const Rational& base, const Rational& exponent,
                                       std::size_t max_bits = std::size_t{1} << 18U);

/// The fraction of least denominator in [lower, upper].
Rational simplest_between(const Rational& lower, const Rational& upper);

}  // namespace paretosum::detail
