#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <mutex>
#include <unordered_map>

#include "paretosum/evaluator.hpp"

namespace paretosum::batch {

/// Hashes and compares laws by value, through pointers.
struct ByLaw {
  std::size_t operator()(const Law* law) const;
  bool operator()(const Law* a, const Law* b) const { return a == b || *a == *b; }
};

/// The evaluators of the laws used last. A set-up grows with n and with the digits, so it keeps many small
/// laws or a few large ones. Any number of threads may use it at once.
class EvaluatorCache {
 public:
  explicit EvaluatorCache(int digits = 30) : digits_(digits) {}

  /// A copy that shares the law's set-up, and stays valid when the cache lets go of it.
  Evaluator get(const Law& law);

 private:
  [[nodiscard]] std::uint64_t weight(const Law& law) const;

  int digits_;
  std::mutex mutex_;
  std::list<Evaluator> newest_first_;
  std::unordered_map<const Law*, std::list<Evaluator>::iterator, ByLaw, ByLaw> index_;
  std::uint64_t total_weight_ = 0;
};

}  // namespace paretosum::batch
