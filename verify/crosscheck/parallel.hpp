#pragma once

#include <cstdint>
#include <functional>

namespace paretosum::crosscheck {

/// Calls `work` for 0 to count - 1, on at most `threads` threads. After an exception no more calls start,
/// and that of the least index is rethrown.
void parallel_for(std::uint64_t count, unsigned threads, const std::function<void(std::uint64_t)>& work);

}  // namespace paretosum::crosscheck
