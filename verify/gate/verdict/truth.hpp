#pragma once

#include <optional>
#include <string_view>

#include "gate/verdict/balls.hpp"
#include "paretosum/enclosure.hpp"
#include "paretosum/law.hpp"

namespace paretosum::gate {

/// All that is proved of a true value.
struct Truth {
  /// Exact ends. They carry the precision at which to compare.
  Real low, high;
  /// The value is less than `high`.
  bool open_above = false;
  /// The sign of an infinite value, whose ends mean nothing; otherwise 0.
  int infinite = 0;
  std::optional<Rational> exact{};
  /// A moment that does not exist. Its ends mean nothing.
  bool undefined = false;

  static Truth of(const Number& number, long precision);
  static Truth of(const Real& ball);
  static Truth none(long precision) {
    return {Real::zero(precision), Real::zero(precision), false, 0, {}, true};
  }
  static Truth of(const Enclosure& enclosure, long precision);
  /// What a table's two correctly rounded cells prove; `binary64` may be empty.
  /// Throws InputError where they contradict each other.
  static Truth of_cells(std::string_view value, std::string_view binary64, long precision);

  [[nodiscard]] long precision() const { return low.precision(); }
  [[nodiscard]] Real ball() const { return hull(low, high); }
  /// The nearest double, roughly.
  [[nodiscard]] double estimate() const;
};

/// Adds that the value's nearest double is `rounded`.
void narrow_by_rounding(Truth& truth, double rounded);

/// Adds that a cdf or sf is below 1 inside the support and 1 beyond it. No number of digits shows either, and
/// the size of an ulp changes there.
void narrow_near_one(Truth& truth, const Law& law, Quantity quantity, const Number& x);

}  // namespace paretosum::gate
