#include "batch/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "ball/thread_caches.hpp"

namespace paretosum::batch {

void run_on_threads(std::uint64_t threads, const std::function<void()>& serve) {
  const auto serve_and_tidy = [&serve] {
    detail::free_caches_at_thread_exit();
    serve();
  };
  std::vector<std::thread> others;
  try {
    while (others.size() + 1 < threads) others.emplace_back(serve_and_tidy);
  } catch (const std::system_error&) {
    // The system allows no more threads.
  }
  serve_and_tidy();
  for (std::thread& other : others) other.join();
}

void parallel_for(std::uint64_t count, unsigned threads, const std::function<void(std::uint64_t)>& work) {
  std::atomic<std::uint64_t> next = 0;
  std::mutex mutex;
  std::uint64_t failed_at = count;
  std::exception_ptr failure;
  run_on_threads(std::min<std::uint64_t>(threads, count), [&] {
    for (std::uint64_t index = next++; index < count; index = next++) {
      try {
        work(index);
      } catch (...) {
        next = count;
        const std::lock_guard lock(mutex);
        if (index > failed_at) return;
        failed_at = index;
        failure = std::current_exception();
      }
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace paretosum::batch
