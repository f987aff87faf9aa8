#pragma once

#include "gate/verdict/finding.hpp"
#include "gate/verdict/tolerance.hpp"
#include "gate/verdict/truth.hpp"
#include "gate/verdict/written.hpp"

namespace paretosum::gate {

/// `pass` and `fail` hold for every value that the Truth permits.
enum class Decision { pass, undecided, fail };

struct Comparison {
  Decision decision = Decision::pass;
  Fault fault = Fault::none;
  Errors errors{};
  /// As in Finding.
  Magnitude allowed{}, excess{};
  bool is_noise = false;
};

/// `allowance` is added to each limit of `tolerance`, which must have one.
Comparison compare(const Reading& result, const Truth& truth, const Tolerance& tolerance,
                   const Policy& policy, const Real& allowance = {});

/// Whether the error of `result` is at most the policy's factor times that of `recorded`, which counts as
/// no less than the rounding of its own format. Neither is NaN or a wrong infinity. The two true values
/// differ only where they are the two sides of a jump.
Decision compare_with_recorded(const Reading& result, const Truth& truth, const Reading& recorded,
                               const Truth& recorded_truth, const Policy& policy);

}  // namespace paretosum::gate
