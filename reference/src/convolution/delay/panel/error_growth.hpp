#pragma once

#include <cstddef>
#include <vector>

#include "convolution/delay/panel/bound.hpp"

namespace paretosum::detail::delay {

enum class Direction { rightwards, leftwards };

/// How a solution e of (t + k) e' + a e = d can grow across the equal pieces of a panel.
/// The proofs are in docs/proofs/convolution.md, "The error across a panel".
class ErrorGrowth {
 public:
  /// `distance` is t + k at the panel's left edge, in half-widths. `rate` is |a|.
  void prepare(const Range& distance, const Range& rate, int sign_of_rate, Direction direction,
               std::size_t pieces);

  /// From |e| at the start, and |d| <= forcing[i] + residual on piece i, writes a bound on |e| over each
  /// piece, and returns one at the end.
  Bound propagate(Bound start, const std::vector<Bound>& forcing, const Bound& residual,
                  std::vector<Bound>& errors) const;

 private:
  /// |e| at a piece's end is at most of_start * |e| at its start + of_forcing * sup |d|.
  struct Gain {
    Bound of_start, of_forcing;
  };

  std::vector<Gain> gains_;
  Direction direction_ = Direction::rightwards;
};

}  // namespace paretosum::detail::delay
