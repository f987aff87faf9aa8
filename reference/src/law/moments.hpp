#pragma once

#include <optional>

#include "ball/real.hpp"
#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

/// Moments of a standard law; those of one term are of the law {term}. See "Moments" in
/// docs/proofs/evaluation.md.
namespace paretosum::detail {

/// Each has the value of its order.
enum class Moment { mean = 1, variance = 2, skewness = 3, excess_kurtosis = 4 };

bool moment_is_finite(const StandardLaw& law, Moment moment);

/// A finite moment, exactly 0 or with a relative accuracy of `bits`.
Real moment_of(const StandardLaw& law, Moment moment, slong bits, const Stop& stop);

/// The same for one term of the law, without its offset.
inline Real term_moment(const StandardLaw& law, Moment moment, slong bits, const Stop& stop) {
  return moment_of({law.term}, moment, bits, stop);
}

/// A finite moment, where it is found to be rational. For the skewness, this gives its square.
std::optional<Rational> exact_moment(const StandardLaw& law, Moment moment);

}  // namespace paretosum::detail
