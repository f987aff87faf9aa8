#pragma once

#include <optional>

#include "convolution/lattice/kernel.hpp"
#include "convolution/lattice/piece.hpp"

namespace paretosum::detail::lattice {

/// How often the density is integrated: 0 for the pdf, 1 for the cdf and the sf, and 2 for the stop-loss.
inline int order_of(Primitive primitive) {
  return primitive == Primitive::pdf ? 0 : primitive == Primitive::stoploss ? 2 : 1;
}

/// The choices for one table. Within the ranges given here, a poor choice gives a wide ball, never a wrong
/// one.
struct Plan {
  enum class Kind {
    bound,  ///< One tail is so small that Chernoff's bound settles the other. There is no lattice.
    whole,  ///< So many terms overlap that their sum is smooth.
    split,  ///< A few big terms carry the sum far beyond its small ones. It needs alpha > 0 and tilt < 0.
  };

  Kind kind = Kind::whole;
  int order = 0;
  /// Not 0. Below 0 the table integrates from the left, and above from the right.
  Rational tilt{};
  /// Terms from here on are big in a split plan, and else dropped. It lies in (0, L), and needs alpha > 0.
  /// An unbounded term needs one for any tilt above 0. In a split plan of a negative binomial count it may be
  /// 0.
  End cut{};

  Kernel kernel{};
  /// Node 0 of a term, for a fixed or binomial count. For the others, how far a term lies from its nearest
  /// node, on average. Either keeps the lattice short.
  Rational centre{};
  /// What the bound of the waves beyond the kernel adds to the tilt: 0 or more.
  /// In a whole plan it is 0 unless the count is negative binomial.
  Rational lift{};

  /// Of a split plan: where (B1) leaves the real axis, in [0, cut], or anywhere above a cut of 0; the tilt
  /// above 0 that bounds the small terms' sum; and the tilt below 0 that bounds what a term's bound L
  /// changes, if points may lie beyond it.
  Rational turn{}, small_tilt{};
  std::optional<Rational> edge_tilt{};

  /// The accuracy of the last weights, relative to their mass, and the precision of single numbers.
  slong bits = 0, precision = 0;
  /// Estimates.
  double seconds = infinity, bytes = infinity, seconds_per_point = 0;
};

}  // namespace paretosum::detail::lattice
