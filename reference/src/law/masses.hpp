#pragma once

#include <cstdint>
#include <optional>

#include "ball/real.hpp"
#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

/// The probabilities that have closed forms. Each ball has a relative accuracy of about `bits`.
namespace paretosum::detail {

/// The pdf's limit at t from the right, less that from the left. Empty where the pdf is continuous.
/// Where a rise and a fall meet, the result is accurate to `bits` of the larger.
std::optional<Real> density_jump(const StandardLaw& law, const Rational& t, slong bits);
/// The same at x, in the units of the sum.
std::optional<Real> density_jump(const Law& law, const Number& x, slong bits);

/// C(n, k) p^k q^(n - k), for a fixed count.
Real binomial_weight(const StandardLaw& law, std::uint64_t k, slong bits);
std::optional<Rational> exact_binomial_weight(const StandardLaw& law, std::uint64_t k);

/// The value at a point that no method takes, at or past an end of the support, and else empty. Here a fixed
/// count may be 0.
std::optional<Real> edge_value(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                               const Stop& stop);

}  // namespace paretosum::detail
