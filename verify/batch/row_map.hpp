#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "batch/evaluator_cache.hpp"

namespace paretosum::batch {

/// The steps of map_rows. `read` is never called by two threads at once, nor is `write`, but the two may
/// overlap. `work` runs on all threads.
template <class Item, class Result>
struct RowSteps {
  /// The next item, or nothing at the end.
  std::function<std::optional<Item>()> read{};
  /// The law must stay where it is for as long as the item lives.
  std::function<const Law&(const Item&)> law{};
  std::function<Result(const Item&, const Evaluator&)> work{};
  /// Called in the order of `read`.
  std::function<void(Item&, Result&)> write{};
};

struct MapOptions {
  /// In all, the calling thread included.
  int threads = 1;
  /// The most rows that are read ahead and grouped by law. Two such windows may be in memory.
  std::size_t window = 200'000;
};

/// A window that keeps memory the same when each result holds a value of so many digits.
std::size_t window_for_digits(int digits);

/// The steps for the rows of one window, with their types erased.
struct WindowSteps {
  /// Adds a row and returns its law, or null at the end.
  std::function<const Law*()> read{};
  std::function<void(std::size_t, const Evaluator&)> work{};
  std::function<void(std::size_t)> write{};
};

void map_windows(const std::function<WindowSteps()>& new_window, EvaluatorCache& evaluators,
                 const MapOptions& options);

/// Maps a stream of rows in parallel, in order and in bounded memory. Rows of one law are worked together
/// wherever they stand in a window, and threads take different laws while there are any.
/// An exception from `read` or `write` is rethrown as soon as the threads have stopped. Of those from `work`,
/// the earliest row's is rethrown, once every row before it has been written.
template <class Item, class Result>
void map_rows(const RowSteps<Item, Result>& steps, EvaluatorCache& evaluators, const MapOptions& options) {
  const auto new_window = [&steps] {
    const auto rows = std::make_shared<std::deque<std::pair<Item, std::optional<Result>>>>();
    const auto read = [&steps, rows]() -> const Law* {
      std::optional<Item> item = steps.read();
      return item ? &steps.law(rows->emplace_back(std::move(*item), std::nullopt).first) : nullptr;
    };
    const auto work = [&steps, rows](std::size_t row, const Evaluator& evaluator) {
      (*rows)[row].second.emplace(steps.work((*rows)[row].first, evaluator));
    };
    const auto write = [&steps, rows](std::size_t row) {
      steps.write((*rows)[row].first, (*rows)[row].second.value());
      (*rows)[row].second.reset();
    };
    return WindowSteps{read, work, write};
  };
  map_windows(new_window, evaluators, options);
}

}  // namespace paretosum::batch
