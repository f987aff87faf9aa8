#pragma once

#include <cstdint>
#include <functional>

/// Plain threads, which end with each call. oneTBB does not do as well here. It is only a shared library,
/// which every command would load at its start and a Python wheel would carry. Its workers outlive a call, so
/// they keep FLINT's caches and are lost in a fork, which Python's multiprocessing makes. And its ordered
/// pipeline cannot regroup rows by law, which is most of what row_map.cpp does.
namespace paretosum::batch {

/// Runs `serve` on the calling thread and on up to `threads` - 1 others, and waits for them all. There are
/// fewer if the system allows no more, so each must be able to do all the work. `serve` must not throw.
void run_on_threads(std::uint64_t threads, const std::function<void()>& serve);

/// Calls `work` for 0 to count - 1, on at most `threads` threads. After an exception no more calls start,
/// and that of the least index is rethrown.
void parallel_for(std::uint64_t count, unsigned threads, const std::function<void(std::uint64_t)>& work);

}  // namespace paretosum::batch
