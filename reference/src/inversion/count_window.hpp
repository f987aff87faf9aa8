#pragma once

#include <cstdint>
#include <vector>

#include "law/standard_count.hpp"
#include "paretosum/stop.hpp"

// The values of a random count that matter, and bounds on the others.
namespace paretosum::detail::inversion {

/// The counts from `first` to `last`, where first >= 1. Empty if last = first - 1.
struct CountRange {
  std::uint64_t first = 1, last = 0;
};

/// About the counts k >= 1 for which k P(N = k) is above 2^-bits of its largest value.
CountRange count_window(const StandardCount& count, slong bits);
/// The same among the counts up to `limit`, from the window of all.
CountRange window_up_to(const StandardCount& count, const CountRange& window, std::uint64_t limit);

/// P(N = k), for each count of a range that is not empty.
std::vector<Real> count_masses(const StandardCount& count, const CountRange& range, slong bits,
                               const Stop& stop);

/// Bounds on the sum of k P(N = k): over all k below or above a count of 1 or more, and over the k up to
/// `limit` that are outside a range.
Real terms_below(const StandardCount& count, std::uint64_t k);
Real terms_above(const StandardCount& count, std::uint64_t k);
Real terms_outside(const StandardCount& count, const CountRange& range, std::uint64_t limit);

/// P(N <= k) and P(N > k), each to about `bits`. The work grows like the count's standard deviation.
struct CountTails {
  Real up_to, above;
};
CountTails count_tails(const StandardCount& count, std::uint64_t k, slong bits, const Stop& stop);

/// A bound on a term's density.
Real greatest_density(const Term& term);

}  // namespace paretosum::detail::inversion
