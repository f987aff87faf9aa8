#pragma once

#include <cstddef>
#include <cstdint>

/// An input past one of these throws PastLimit, before any large allocation.
namespace paretosum::limits {

/// n, and the mean and the size of a random count.
inline constexpr std::uint64_t terms = 1'000'000'000'000;
/// Significant decimal digits of a result.
inline constexpr int digits = 10'000;
/// Bits of an enclosure or of a binary format.
inline constexpr long bits = 40'000;
/// Characters in the text of a number.
inline constexpr std::size_t number_length = 50'000;
/// The size of the exponent after `e`, and after the `p` of a hexadecimal number.
inline constexpr long decimal_exponent = 100'000;
inline constexpr long binary_exponent = 400'000;
/// Knots, and mixture weights, in one description.
inline constexpr std::uint64_t listed = 100'000;
/// Bits in the numerator, and in the denominator, of a parameter or a point.
inline constexpr std::size_t rational_bits = 1'000'000;

}  // namespace paretosum::limits
