#pragma once

// Checks a result of your own against the reference, in any test framework: see docs/reference/library.md.

#include <ostream>
#include <string>
#include <type_traits>

#include "paretosum/paretosum.hpp"

namespace paretosum {

struct UlpComparison {
  bool passed = false;
  /// The distance from the true value, in units in the last place of that value. A correctly rounded result
  /// has at most 0.5. Infinite for a NaN, a wrong infinity, a wrong sign, or 0 for a value the type can hold.
  double ulps = 0;
  /// Both values, the error, and the command that prints the true value.
  std::string message{};

  explicit operator bool() const { return passed; }

  friend std::ostream& operator<<(std::ostream& out, const UlpComparison& comparison) {
    return out << comparison.message;
  }
};

namespace detail {
UlpComparison compare_in_ulps(const std::string& result, double max_ulps, const Evaluator& evaluator,
                              Quantity quantity, const std::string& x, const RealFormat& format);
}

/// Whether `result` is within `max_ulps` of the true `quantity` of `law` at `x`. The ulps are those of the
/// result's own type, so a float result can be checked against a law in doubles.
template <class Result, detail::AnySum D>
[[nodiscard]] UlpComparison within_ulps(const Result& result, double max_ulps, const D& law,
                                        Quantity quantity, const typename D::value_type& x) {
  // An integer or an expression template has no format of its own.
  using Real = std::conditional_t < std::is_floating_point_v<Result> || requires { result.backend(); }
  , Result, typename D::value_type > ;
  using Text = detail::RealText<Real>;
  return detail::compare_in_ulps(Text::write(static_cast<Real>(result)), max_ulps, law.evaluator(), quantity,
                                 detail::RealText<typename D::value_type>::write(x), Text::format());
}

}  // namespace paretosum
