#pragma once

#include <memory>

#include "evaluate/certify/estimate.hpp"
#include "evaluate/methods/method_plan.hpp"
#include "evaluate/quantities/scale.hpp"
#include "paretosum/describe.hpp"

/// Each quantity as a Source, for an x that it allows. The references that they take must outlive them.
namespace paretosum::detail {

/// The pdf, cdf and sf, their logarithms, and the stop-loss.
std::unique_ptr<Source> pointwise_source(const Scale& scale, MethodPlan& plan, Quantity quantity,
                                         const Number& x);

/// The quantile, the isf and the tvar.
std::unique_ptr<Source> quantile_source(const Scale& scale, MethodPlan& plan, Quantity quantity,
                                        const Rational& x);

/// Where x is inside the support, the plan's law must have a mean.
std::unique_ptr<Source> limited_mean_source(const Scale& scale, MethodPlan& plan, const Number& x);

/// The two parts of the characteristic function.
std::unique_ptr<Source> characteristic_source(const Scale& scale, const StandardLaw& law, Quantity part,
                                              const Rational& x, const Stop& stop);

/// Any statistic but the atom. Null where it is undefined.
std::unique_ptr<Source> moment_source(const Scale& scale, const StandardLaw& law, Statistic which,
                                      const Stop& stop);

/// P(T = t).
std::unique_ptr<Source> atom_source(const StandardLaw& law, const Rational& t);

/// A mixture weight of a censored law.
std::unique_ptr<Source> weight_source(const StandardLaw& law, std::uint64_t k);

inline std::unique_ptr<Source> exactly(Number value) {
  return std::make_unique<ExactSource>(std::move(value));
}

}  // namespace paretosum::detail
