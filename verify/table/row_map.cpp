#include "table/row_map.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <limits>
#include <system_error>
#include <thread>
#include <vector>

namespace paretosum::table {
namespace {

/// A window may end once its laws have this many rows each, on average.
constexpr std::size_t rows_worth_a_setup = 1024;
/// How long a thread works on rows before it sees whether any wait to be read or written.
constexpr std::chrono::milliseconds work_slice{20};

/// The rows of one law in a window.
struct LawGroup {
  const Law* law = nullptr;
  std::vector<std::size_t> rows{};
  std::atomic<std::size_t> claimed = 0;
  std::optional<Evaluator> evaluator{};

  [[nodiscard]] bool is_open() const { return claimed.load(std::memory_order_relaxed) < rows.size(); }
};

struct Window {
  std::unique_ptr<Batch> batch{};
  std::uint64_t first_row = 0;
  std::deque<LawGroup> groups{};
  std::vector<std::atomic<bool>> done{};
  std::size_t groups_begun = 0, groups_closed = 0, rows_written = 0;
  bool is_last = false;

  void fill(std::size_t most_rows) {
    std::unordered_map<const Law*, LawGroup*, ByLaw, ByLaw> by_law;
    const Law* previous = nullptr;
    LawGroup* group = nullptr;
    std::size_t rows = 0;
    // Each law in a window takes about as much memory as six rows.
    while (rows == 0 || (rows + 6 * groups.size() < most_rows && rows < rows_worth_a_setup * groups.size())) {
      const Law* law = batch->read();
      is_last = law == nullptr;
      if (is_last) break;
      if (law != previous) {
        LawGroup*& known = by_law[law];
        if (known == nullptr) (known = &groups.emplace_back())->law = law;
        group = known;
        previous = law;
      }
      group->rows.push_back(rows++);
    }
    done = std::vector<std::atomic<bool>>(rows);
  }

  [[nodiscard]] bool can_write() const { return rows_written == done.size() || done[rows_written]; }
};

/// Every thread reads, works and writes, whichever is needed next, so that no core waits on another.
class Scheduler {
 public:
  Scheduler(const std::function<std::unique_ptr<Batch>()>& new_batch, EvaluatorCache& evaluators,
            const MapOptions& options)
      : new_batch_(new_batch), evaluators_(evaluators), options_(options) {}

  void run() {
    {
      Lock lock(mutex_);
      read(lock);
    }
    const std::uint64_t useful = at_end_ ? rows_read_ : options_.threads;
    std::vector<std::thread> helpers;
    try {
      while (helpers.size() + 1 < std::min<std::uint64_t>(options_.threads, useful)) {
        helpers.emplace_back([this] { serve(); });
      }
    } catch (const std::system_error&) {
      // The system allows no more threads, and those that we have can do it all.
    }
    serve();
    for (std::thread& helper : helpers) helper.join();
    if (error_) std::rethrow_exception(error_);
  }

 private:
  using Lock = std::unique_lock<std::mutex>;
  struct Task {
    std::shared_ptr<Window> window{};
    LawGroup* group = nullptr;
  };

  void serve() {
    Lock lock(mutex_);
    try {
      for (Task task; !is_finished();) {
        if (!writing_ && !windows_.empty() && windows_.front()->can_write()) {
          write(lock);
        } else if (can_read()) {
          read(lock);
        } else if (choose(task)) {
          work(task, lock);
        } else {
          changed_.wait(lock);
        }
      }
    } catch (...) {
      if (!lock) lock.lock();
      error_ = std::current_exception();
      end_row_ = 0;
    }
    changed_.notify_all();
  }

  [[nodiscard]] bool is_finished() const {
    return rows_written_ >= end_row_ || (at_end_ && windows_.empty());
  }

  [[nodiscard]] bool can_read() const {
    const bool has_room = windows_.size() < 2 || rows_read_ - rows_written_ < options_.window / 16;
    return has_room && !reading_ && !at_end_ && !error_;
  }

  void read(Lock& lock) {
    auto window = std::make_shared<Window>();
    reading_ = true;
    lock.unlock();
    window->batch = new_batch_();
    window->fill(options_.window);
    lock.lock();
    reading_ = false;
    at_end_ = window->is_last;
    window->first_row = rows_read_;
    rows_read_ += window->done.size();
    windows_.push_back(std::move(window));
    changed_.notify_all();
  }

  void write(Lock& lock) {
    std::shared_ptr<Window> window = windows_.front();
    writing_ = true;
    lock.unlock();
    std::size_t row = window->rows_written;
    for (; row < window->done.size() && window->done[row]; ++row) window->batch->write(row);
    lock.lock();
    writing_ = false;
    window->rows_written = row;
    rows_written_ = window->first_row + row;
    if (row < window->done.size()) return;
    windows_.pop_front();
    changed_.notify_all();
    lock.unlock();
    window.reset();
    lock.lock();
  }

  /// Keeps to the thread's own law, else begins a new one, else helps with another thread's.
  bool choose(Task& task) {
    if (task.group != nullptr && task.group->is_open()) return true;
    task = {};
    for (const auto& window : windows_) {
      if (window->groups_begun == window->groups.size()) continue;
      LawGroup& group = window->groups[window->groups_begun++];
      group.evaluator = evaluators_.get(*group.law);
      group.evaluator->expect_points(group.rows.size());
      task = {window, &group};
      return true;
    }
    for (const auto& window : windows_) {
      for (std::size_t& next = window->groups_closed; next < window->groups.size(); ++next) {
        if (!window->groups[next].is_open()) continue;
        task = {window, &window->groups[next]};
        return true;
      }
    }
    return false;
  }

  void work(const Task& task, Lock& lock) {
    LawGroup& group = *task.group;
    const Evaluator evaluator = group.evaluator.value();
    lock.unlock();
    const auto until = std::chrono::steady_clock::now() + work_slice;
    for (std::size_t next = group.claimed++; next < group.rows.size(); next = group.claimed++) {
      work_on_row(*task.window, group.rows[next], evaluator);
      if (std::chrono::steady_clock::now() > until) break;
    }
    lock.lock();
    if (!group.is_open()) group.evaluator.reset();
  }

  void work_on_row(Window& window, std::size_t row, const Evaluator& evaluator) {
    const std::uint64_t number = window.first_row + row;
    if (number >= end_row_) return;
    try {
      window.batch->work(row, evaluator);
      window.done[row] = true;
    } catch (...) {
      const Lock lock(mutex_);
      if (number >= end_row_) return;
      end_row_ = number;
      error_ = std::current_exception();
    }
  }

  const std::function<std::unique_ptr<Batch>()>& new_batch_;
  EvaluatorCache& evaluators_;
  MapOptions options_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::shared_ptr<Window>> windows_;
  std::uint64_t rows_read_ = 0, rows_written_ = 0;
  bool reading_ = false, writing_ = false, at_end_ = false;
  /// After an error, only the rows before this one are still wanted.
  std::atomic<std::uint64_t> end_row_ = std::numeric_limits<std::uint64_t>::max();
  std::exception_ptr error_;
};

}  // namespace

std::size_t window_for_digits(int digits) { return MapOptions{}.window * 330 / (300 + std::max(digits, 30)); }

void map_batches(const std::function<std::unique_ptr<Batch>()>& new_batch, EvaluatorCache& evaluators,
                 const MapOptions& options) {
  Scheduler(new_batch, evaluators, options).run();
}

}  // namespace paretosum::table
