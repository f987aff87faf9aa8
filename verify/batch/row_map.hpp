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

/// The rows of one window, with their types erased.
class Batch {
 public:
  Batch() = default;
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;
  virtual ~Batch() = default;

  /// Adds a row and returns its law, or null at the end.
  virtual const Law* read() = 0;
  virtual void work(std::size_t row, const Evaluator& evaluator) = 0;
  virtual void write(std::size_t row) = 0;
};

void map_batches(const std::function<std::unique_ptr<Batch>()>& new_batch, EvaluatorCache& evaluators,
                 const MapOptions& options);

/// Maps a stream of rows in parallel, in order and in bounded memory. Rows of one law are worked together
/// wherever they stand in a window, and threads take different laws while there are any.
/// An exception from `read` or `write` is rethrown as soon as the threads have stopped. Of those from `work`,
/// the earliest row's is rethrown, once every row before it has been written.
template <class Item, class Result>
void map_rows(const RowSteps<Item, Result>& steps, EvaluatorCache& evaluators, const MapOptions& options) {
  class Rows final : public Batch {
   public:
    explicit Rows(const RowSteps<Item, Result>& row_steps) : steps_(row_steps) {}

    const Law* read() override {
      std::optional<Item> item = steps_.read();
      if (!item) return nullptr;
      return &steps_.law(rows_.emplace_back(std::move(*item), std::nullopt).first);
    }
    void work(std::size_t row, const Evaluator& evaluator) override {
      rows_[row].second.emplace(steps_.work(rows_[row].first, evaluator));
    }
    void write(std::size_t row) override {
      steps_.write(rows_[row].first, rows_[row].second.value());
      rows_[row].second.reset();
    }

   private:
    const RowSteps<Item, Result>& steps_;
    std::deque<std::pair<Item, std::optional<Result>>> rows_;
  };
  map_batches([&steps] { return std::make_unique<Rows>(steps); }, evaluators, options);
}

}  // namespace paretosum::batch
