#pragma once

#include <vector>

#include "convolution/delay/panel/bound.hpp"
#include "law/standard_law.hpp"

namespace paretosum::detail::delay {

/// About 2^log2_value, as an exact number.
Bound tilt_of(double log2_value);

/// A term, rounded down to a geometric grid, and dropped where it is beyond the grid's end: (C2) in
/// docs/proofs/convolution.md, "The rest of the count".
class RoundedTerm {
 public:
  /// The grid ends at 2^octave.
  RoundedTerm(const StandardLaw& law, slong octave);

  /// The octave of a grid that serves the point. Points near each other share one.
  static slong octave_for(double log2_point);

  /// A number phi such that P(m terms add up to at most t) <= exp(tilt * t) phi^m, for t < 2^octave.
  [[nodiscard]] Bound discount(const Bound& tilt) const;

 private:
  /// At most `mass` lies at or just above the place, which is a lower bound.
  struct Lump {
    Bound place, mass;
  };

  std::vector<Lump> lumps_;
};

}  // namespace paretosum::detail::delay
