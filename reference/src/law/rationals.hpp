#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "ball/real.hpp"
#include "paretosum/limits.hpp"
#include "paretosum/number.hpp"

namespace paretosum::detail {

/// What exp or a power can lose, on the way to any value whose exponent fits 64 bits.
inline constexpr slong exponent_guard = 72;

/// Enough for any power that could equal an input.
inline constexpr std::size_t exact_mass_bits = 2 * limits::rational_bits;

/// log2 |value|, for choosing parameters: it bounds nothing. -inf at 0.
double rough_log2(const Rational& value);

/// The bits of the larger of the numerator and the denominator.
std::size_t height_bits(const Rational& value);

/// gmpxx has no constructor for `unsigned long long`, which std::uint64_t is on some systems.
inline Rational whole(std::uint64_t value) { return static_cast<unsigned long>(value); }

/// A whole number of terms, 0 or more. Throws NotCertified past 2^62.
std::uint64_t checked_index(const Rational& value);

/// The largest integer at most `value`.
Integer floor_of(const Rational& value);

Integer power_of_ten(long exponent);
Rational power_of_two(slong exponent);

/// The midpoint of a finite ball whose exponent is of a size that a Rational can hold.
Rational midpoint_rational(const Real& ball);

/// base^exponent for base > 0, where that is rational and of at most about `max_bits` bits.
std::optional<Rational> rational_power(const Rational& base, const Rational& exponent,
                                       std::size_t max_bits = std::size_t{1} << 18U);

/// The fraction of least denominator in [lower, upper].
Rational simplest_between(const Rational& lower, const Rational& upper);

}  // namespace paretosum::detail
