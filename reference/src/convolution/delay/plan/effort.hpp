#pragma once

#include "convolution/delay/plan/plan.hpp"
#include "convolution/delay/plan/sizes.hpp"

namespace paretosum::detail::delay {

/// Time, on the core that fitted.hpp was measured on, and memory.
struct Effort {
  double seconds = 0, bytes = 0;

  /// False for an estimate that overflowed.
  [[nodiscard]] bool is_within(const Effort& limit) const {
    return seconds <= limit.seconds && bytes <= limit.bytes;
  }
};

/// What it takes to make a plan's table.
Effort effort_of(const Sizes& sizes, const Plan& plan);
/// The size of that table, if it keeps all its panels.
double bytes_of_whole_table(const Sizes& sizes, const Plan& plan);
/// The time to read one value from a table.
double seconds_per_point(const Sizes& sizes, slong bits);
/// For the law's own sizes: the most that a first plan may take, and the most that is worth a mere second
/// opinion.
Effort reach_of(const Sizes& sizes, const Plan& plan);
double routine_seconds_of(const Sizes& sizes, const Plan& plan);

}  // namespace paretosum::detail::delay
