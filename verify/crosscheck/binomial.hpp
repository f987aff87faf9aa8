#pragma once

#include <cstdint>

namespace paretosum::crosscheck {

/// P(K >= k) for K binomial with `trials` and `p`, to about ten digits.
double binomial_upper_tail(std::uint64_t k, std::uint64_t trials, double p);

/// P(K <= k).
double binomial_lower_tail(std::uint64_t k, std::uint64_t trials, double p);

}  // namespace paretosum::crosscheck
