#include "gate/verdict/truth.hpp"

#include <limits>

#include "gate/verdict/written.hpp"
#include "system/quoting.hpp"

namespace paretosum::gate {
namespace {

Real exact_ball(const Dyadic& end, long precision) {
  Real ball = Real::zero(precision);
  arf_set_mpz(arb_midref(ball.get()), end.mantissa.get_mpz_t());
  return ldexp(std::move(ball), end.exponent);
}

void raise_low(Truth& truth, const Real& bound) {
  if (certainly_less(truth.low, bound)) truth.low = bound.at(truth.precision());
}

void lower_high(Truth& truth, const Real& bound) {
  if (certainly_less(bound, truth.high)) truth.high = bound.at(truth.precision());
}

/// The end, towards `direction`, of the reals that round to the finite `value`.
Real rounding_boundary(double value, double direction) {
  const double neighbour = std::nextafter(value, direction);
  if (std::isinf(neighbour)) return overflow_threshold(double_format) * (neighbour < 0 ? -1 : 1);
  return ldexp(Real(value, 64_bits) + Real(neighbour, 64_bits), -1);
}

}  // namespace

void narrow_by_rounding(Truth& truth, double rounded) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  constexpr double largest = std::numeric_limits<double>::max();
  if (rounded == infinity) return raise_low(truth, rounding_boundary(largest, infinity));
  if (rounded == -infinity) return lower_high(truth, rounding_boundary(-largest, -infinity));
  raise_low(truth, rounding_boundary(rounded, -infinity));
  lower_high(truth, rounding_boundary(rounded, infinity));
}

Truth Truth::of(const Real& ball) { return {ball.lower(), ball.upper()}; }

Truth Truth::of(const Number& number, long precision) {
  if (!number.is_finite()) return {Real::zero(precision), Real::zero(precision), false, number.sign()};
  Truth truth = of(Real(number.rational(), precision));
  truth.exact = number.rational();
  return truth;
}

Truth Truth::of(const Enclosure& enclosure, long precision) {
  if (enclosure.undefined) return none(precision);
  if (enclosure.exact) return of(*enclosure.exact, precision);
  if (enclosure.lower.infinite || enclosure.upper.infinite) throw NotCertified("the enclosure is unbounded");
  return {exact_ball(enclosure.lower, precision), exact_ball(enclosure.upper, precision)};
}

Truth Truth::of_cells(std::string_view value, std::string_view binary64, long precision) {
  const Written cell(value);
  if (cell.is_nan()) return none(precision);
  if (cell.is_infinite()) return of(Number::infinity(cell.sign()), precision);
  precision = std::max(precision, 4L * cell.digits() + 64);
  const Real middle = cell.value(precision);
  const Real half = cell.half_unit(precision);
  Truth truth{(middle - half).lower(), (middle + half).upper()};
  if (!binary64.empty()) narrow_by_rounding(truth, nearest_double(parse_number(binary64)));
  if (certainly_less(truth.high, truth.low)) {
    throw InputError("the value " + io::quote(value) + " contradicts the binary64 cell " +
                     io::quote(binary64) + "; run `paretosum audit` on the table");
  }
  return truth;
}

double Truth::estimate() const {
  if (undefined) return std::numeric_limits<double>::quiet_NaN();
  return infinite != 0 ? infinite * std::numeric_limits<double>::infinity() : ball().estimate();
}

void narrow_near_one(Truth& truth, const Law& law, Quantity quantity, const Number& x) {
  if (quantity != Quantity::cdf && quantity != Quantity::sf) return;
  const Real one(1, truth.precision());
  if (certainly_less(truth.high, one) || certainly_less(one, truth.low)) return;
  const Number start(law.lower_end());
  if (quantity == Quantity::cdf ? x >= law.upper_end() : x < start || (x == start && !law.has_atom_at(x))) {
    truth = Truth::of(Number(Rational(1)), truth.precision());
  } else if (certainly_less(truth.low, one)) {
    truth.high = one;
    truth.open_above = true;
  }
}

}  // namespace paretosum::gate
