#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <shared_mutex>

namespace paretosum::detail::inversion {

/// Values that depend only on their keys, shared between threads. When full, it forgets them all.
template <typename Key, typename Value>
class Memo {
 public:
  explicit Memo(double capacity) : capacity_(capacity) {}

  /// `build` runs without the lock, so two threads may build the same value. Both get the first.
  template <typename Build>
  std::shared_ptr<const Value> get(const Key& key, double weight, const Build& build) {
    {
      const std::shared_lock lock(mutex_);
      if (const auto found = values_.find(key); found != values_.end()) return found->second;
    }
    auto value = std::make_shared<const Value>(build());
    const std::unique_lock lock(mutex_);
    if (const auto found = values_.find(key); found != values_.end()) return found->second;
    if (load_ + weight > capacity_) {
      values_.clear();
      load_ = 0;
    }
    values_.emplace(key, value);
    load_ += weight;
    return value;
  }

 private:
  std::shared_mutex mutex_;
  std::map<Key, std::shared_ptr<const Value>> values_;
  double capacity_;
  double load_ = 0;
};

}  // namespace paretosum::detail::inversion
