#pragma once

#include <optional>

#include "convolution/delay/plan/sizes.hpp"

namespace paretosum::detail::delay {

/// Where few of a fixed count's censored terms lie below the bound, the first levels are enough.
struct FewBelow {
  unsigned long levels;
  /// A guess, for levels that are solved from 0.
  double bits_lost;
};

/// A guess at how many give `bits` at the place. Nothing where that is all of them, or far too many.
std::optional<FewBelow> few_below(const Sizes& sizes, Primitive primitive, const Place& place, slong bits);

}  // namespace paretosum::detail::delay
