#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "paretosum/binary_format.hpp"
#include "paretosum/evaluator.hpp"
#include "paretosum/law.hpp"

namespace paretosum {

/// Of the sum. `kurtosis` is 3 for a normal law, and `atom` is the mass at the upper end.
enum class Statistic { mean, variance, standard_deviation, skewness, kurtosis, excess_kurtosis, atom };

/// Infinite where the moment diverges. Empty where it is undefined: the variance of a law with no mean, and
/// the skewness and kurtosis of one with no variance. These are closed forms, so the method is ignored.
std::optional<Value> statistic(const Law& law, Statistic which, const Request& request = {});

/// Sets `result`, and its precision, to the statistic correctly rounded to `format`; NaN where undefined.
void round_statistic(mpfr_ptr result, const BinaryFormat& format, const Law& law, Statistic which,
                     const Stop& stop = {});

/// C(n, k) p^k q^(n - k): the probability that just k terms of a censored sum fall below tau.
/// Throws InputError for another model, for a random count or a deductible, and for k > n.
Value mixture_weight(const Law& law, std::uint64_t k, const Request& request = {});

/// One entry of a list that may have gaps.
struct IndexedValue {
  std::uint64_t index = 0;
  Value value{};
};

/// P(S = x).
Value mass_at(const Law& law, const Number& x, const Request& request = {});

struct Atom {
  Value position{}, mass{};
};

struct Description {
  Value lower_end{}, upper_end{};
  /// Of the knots of a bounded law, ends included: all, or the first and last few; the first where none is
  /// last.
  std::vector<IndexedValue> knots{};
  std::optional<Value> mean{}, variance{}, standard_deviation{}, skewness{}, kurtosis{}, excess_kurtosis{};
  /// 0 unless censored.
  Value atom{};
  /// Of the n + 1 mixture weights of a censored law with a fixed count and no deductible: all, or a run of
  /// the heaviest.
  std::vector<IndexedValue> weights{};
  /// In order: the one at 0, if there is one, and all the others or a run of the heaviest.
  std::vector<Atom> atoms{};
};

/// No list holds more than `max_listed` entries.
Description describe(const Law& law, const Request& request = {}, std::uint64_t max_listed = 21);

}  // namespace paretosum
