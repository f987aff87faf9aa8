#pragma once

#include <optional>

#include "law/standard_count.hpp"
#include "law/term.hpp"
#include "paretosum/law.hpp"

namespace paretosum::detail {

/// The law of T, the sum of offset + Z over `count` terms Z: all that the two methods share.
struct StandardLaw {
  Term term{};
  StandardCount count{};
  /// 0 or more, and 0 for a fixed count.
  Rational offset{};

  /// The upper end of the support, where it has one.
  [[nodiscard]] std::optional<Rational> top() const;
};

/// n terms.
inline StandardLaw fixed_sum(Model model, std::uint64_t n, Rational alpha, Rational cell_width) {
  return {{model, std::move(alpha), std::move(cell_width)}, n};
}

/// T = (S - law.lower_end()) / standard_scale(law). A count that is 0 for sure becomes the fixed count 0.
/// See "The standard law" in docs/proofs/evaluation.md.
StandardLaw standardised(const Law& law);
Rational standard_scale(const Law& law);

/// What a method computes at t. Every quantity is built from these.
enum class Primitive {
  pdf,       ///< of the continuous part; the limit from the right
  cdf,       ///< P(T <= t), atoms included
  sf,        ///< P(T > t), atoms included
  stoploss,  ///< E max(T - t, 0); asked only where it is finite
};

}  // namespace paretosum::detail
