#pragma once

#include "paretosum/number.hpp"

/// Exact decimal arithmetic for choosing points.
namespace paretosum::batch {

Rational power_of_ten(long exponent);

/// floor(log10 |value|), for a value other than 0.
long decimal_exponent(const Rational& value);

/// The nearest multiple of 10^place; a tie goes up.
Rational rounded_to_place(const Rational& value, long place);

Rational rounded_to_digits(const Rational& value, long digits);

/// The inverse of shortest_decimal. Throws InputError.
double read_double(std::string_view text);

/// The double nearest to `value` or, if pandas cannot read that one, the first above it that pandas can.
double portable_double(const Number& value);

/// ln(value) and e^value, as a fixed sequence of correctly rounded MPFR operations, which gives the same
/// result with every version of MPFR.
Rational fixed_log(const Rational& value);
Rational fixed_exp(const Rational& value);

}  // namespace paretosum::batch
