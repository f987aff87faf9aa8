#pragma once

#include <optional>

#include "inversion/effort.hpp"
#include "inversion/memo.hpp"
#include "inversion/path_inversion.hpp"

namespace paretosum::detail::inversion {

/// The points that one vertical line serves: those whose saddles lie between two rungs of the ladder.
struct Band {
  /// The rungs, of one sign. The inner is nearer to 0.
  Rational inner{}, outer{};
  /// The points whose saddles they are.
  Real inner_point{}, outer_point{};
};

/// Cuts the real axis into bands, in a way that depends only on the law. Safe to share between threads.
class Ladder {
 public:
  /// The law must outlive this.
  explicit Ladder(const StandardLaw& law) : law_(&law) {}

  /// The band of t, for lines with an error of exp(-nats). Nothing where the search does not settle.
  [[nodiscard]] std::optional<Band> band(Side side, const Rational& t, double nats, const Stop& stop) const;

 private:
  const StandardLaw* law_;
  /// The tilted means, by their tilts.
  mutable Memo<Rational, Real> means_{cache_bytes};
};

}  // namespace paretosum::detail::inversion
