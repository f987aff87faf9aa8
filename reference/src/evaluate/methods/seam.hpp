#pragma once

#include <cstdint>
#include <functional>

#include "ball/real.hpp"
#include "law/standard_law.hpp"
#include "paretosum/evaluator.hpp"

namespace paretosum::detail {

/// One call to a method. `n` is the largest count, or 0 where there is none. The step check also has n - 1.
struct MethodCall {
  Method method;
  std::uint64_t n;
  Primitive primitive;
  slong bits;
};

/// Sees each ball that a method returns, and may change it or throw.
using Interceptor = std::function<void(const MethodCall&, Real&)>;

/// For tests, which must show that the checks can fail, and which methods ran.
struct Seam {
  static Evaluator intercepted(Law law, Interceptor interceptor);
  /// Every result of `method` for this law is too large by the factor 1 + `relative_error`.
  static Evaluator with_fault(Law law, Method method, const Rational& relative_error);
};

}  // namespace paretosum::detail
