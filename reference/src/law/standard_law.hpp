#pragma once

#include <cstdint>

#include "paretosum/law.hpp"

namespace paretosum::detail {

/// The law of T = (S - n mu) / beta, a sum of Lomax terms of scale 1: all that the two methods share.
struct StandardLaw {
  Model model = Model::unbounded;
  std::uint64_t n = 1;
  Rational alpha;
  /// L = (tau - mu) / beta, the distance between knots. 0 for the unbounded model.
  Rational cell_width;

  [[nodiscard]] bool is_bounded() const { return model != Model::unbounded; }
};

StandardLaw standardised(const Law& law);

/// What a method computes at t. Every quantity is built from these.
enum class Primitive {
  pdf,       ///< of the continuous part; the limit from the right
  cdf,       ///< P(T <= t)
  sf,        ///< P(T > t), the atom included
  stoploss,  ///< E max(T - t, 0); asked only where it is finite
};

}  // namespace paretosum::detail
