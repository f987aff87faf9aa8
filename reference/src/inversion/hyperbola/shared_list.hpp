#pragma once

#include <atomic>
#include <cstddef>
#include <mutex>
#include <optional>
#include <vector>

namespace paretosum::detail::inversion {

/// A list that is filled by all the threads that need it, so that each does a share of one set-up.
template <typename Value>
class SharedList {
 public:
  explicit SharedList(std::size_t size) : entries_(size) {}

  /// Fills entry k with `make(k)`. It never waits for another thread, which may be slow or be stopped: once
  /// every entry is claimed, it makes those that are still missing.
  template <typename Make>
  void complete(const Make& make) {
    for (std::size_t k = claimed_++; k < entries_.size(); k = claimed_++) fill(k, make);
    for (std::size_t k = 0; k < entries_.size(); ++k) fill(k, make);
  }

  /// For a thread whose `complete` has returned. A filled entry never changes.
  const Value& operator[](std::size_t k) const { return entries_[k].value(); }

 private:
  template <typename Make>
  void fill(std::size_t k, const Make& make) {
    std::unique_lock lock(mutex_);
    if (entries_[k]) return;
    lock.unlock();
    Value value = make(k);
    lock.lock();
    if (!entries_[k]) entries_[k] = std::move(value);
  }

  std::mutex mutex_;
  std::atomic<std::size_t> claimed_ = 0;
  std::vector<std::optional<Value>> entries_;
};

}  // namespace paretosum::detail::inversion
