#pragma once

#include <functional>

#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

// A random count of terms that hardly vary beside their size, so that only a few counts have sums near a
// point. The terms are bounded, or have an offset.
namespace paretosum::detail::inversion {

/// A primitive of the sum of `count` terms without the offset, at a point inside its support.
using FixedCountValue = std::function<Real(std::uint64_t count, Primitive, const Rational& t, slong bits)>;

/// Mixes the values for the counts near t, and bounds the others. It aims at a relative accuracy of `bits`,
/// and stops short of that after `most_counts` counts.
Real mix_nearby_counts(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                       std::uint64_t most_counts, const FixedCountValue& fixed_value, const Stop& stop);

/// About how many counts that takes, at most.
double nearby_count_estimate(const StandardLaw& law, const Rational& t, slong bits);

}  // namespace paretosum::detail::inversion
