#pragma once

#include <memory>

#include "evaluate/certify/estimate.hpp"
#include "evaluate/methods/route.hpp"
#include "paretosum/describe.hpp"

/// Each quantity as a Source. The references that they take must outlive them.
namespace paretosum::detail {

/// The pdf, cdf and sf, their logarithms, and the stop-loss.
std::unique_ptr<Source> pointwise_source(const Law& law, Route& route, Quantity quantity, const Number& x);

/// The quantile, the isf and the tvar.
std::unique_ptr<Source> quantile_source(const Law& law, Route& route, Quantity quantity, const Number& x);

/// The two parts of the characteristic function.
std::unique_ptr<Source> characteristic_source(const Law& law, Quantity part, const Number& x,
                                              const Stop& stop);

/// Null where the statistic is undefined.
std::unique_ptr<Source> statistic_source(const Law& law, Statistic which, const Stop& stop);

/// A mixture weight of a censored law.
std::unique_ptr<Source> weight_source(const Law& law, std::uint64_t k);

inline std::unique_ptr<Source> exactly(Number value) {
  return std::make_unique<ExactSource>(std::move(value));
}

}  // namespace paretosum::detail
