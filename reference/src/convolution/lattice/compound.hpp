#pragma once

#include <cstdint>

#include "convolution/lattice/weights.hpp"

/// Sums of many terms: "Counts" in docs/proofs/lattice.md.
namespace paretosum::detail::lattice {

/// A sum's measure in two parts, each with its own accuracy: where all terms are small, and where some are
/// big. If no term counts as big, `big` is 0 and costs nothing.
struct Split {
  Weights small{}, big{};
};

Split product(const Split& a, const Split& b, Work& work);
/// For count >= 1.
Split power(const Split& term, std::uint64_t count, Work& work);

/// Sums of a random number of terms whose mass is about 1. The series are cut at about 2^-bits.
/// Their cost is least for a mean, or a size, of at most 1.
Split poisson_sum(const Split& term, const Real& mean, slong bits, Work& work);
Split negative_binomial_sum(const Split& term, const Real& size, const Real& odds, slong bits, Work& work);

}  // namespace paretosum::detail::lattice
