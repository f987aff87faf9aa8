#pragma once

#include <array>
#include <optional>

#include "inversion/line/cutoff.hpp"
#include "inversion/line/ladder.hpp"

namespace paretosum::detail::inversion {

/// The trapezoid rule on the line Re s = x. It gives an enclosure at any t, and a narrow one in its band.
struct LinePlan {
  /// The aliases on one side add up to at most exp(x t + log_weight).
  struct Aliases {
    Rational x{};
    Real log_weight{};
  };

  Rational x{};
  int order = 0;
  /// Exact.
  Real step{};
  Cutoff cutoff{};
  std::array<Aliases, 2> aliases{};
  /// The accuracy that the largest node needs, and what M needs beyond that.
  slong bits = 0, guard_bits = 0;
};

/// What a line should give.
struct LineDemand {
  int order = 0;
  /// The errors of the aliases and of the end, in nats below Chernoff's bound.
  double alias_nats = 0, end_nats = 0;
  slong most_nodes = 0;
};

std::optional<LinePlan> plan_line(const StandardLaw& law, const Band& band, const LineDemand& demand,
                                  const Stop& stop);

}  // namespace paretosum::detail::inversion
