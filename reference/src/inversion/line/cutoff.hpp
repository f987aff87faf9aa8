#pragma once

#include <optional>

#include "inversion/line/tilting.hpp"

namespace paretosum::detail::inversion {

/// Where the trapezoid rule on a vertical line may end.
struct Cutoff {
  slong nodes = 0;
  /// What the end, and the sums of fewer than two smooth terms, add to the error; over exp(xt).
  Real error{};
};

/// Ends the rule of this step, on the line through the tilt, where that leaves an error of about
/// exp(log_tolerance). Nothing where that takes more than `most_nodes`.
std::optional<Cutoff> find_cutoff(const StandardLaw& law, const Tilting& tilt, const Real& step, int order,
                                  const Real& log_tolerance, slong most_nodes, const Stop& stop);

}  // namespace paretosum::detail::inversion
