#include "batch/row_map.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <limits>
#include <span>
#include <tuple>
#include <vector>

#include "batch/parallel.hpp"

namespace paretosum::batch {
namespace {

/// A window may end once its laws have this many rows each, on average.
constexpr std::size_t rows_worth_a_setup = 1024;
/// How long a thread works on rows before it sees whether any wait to be read or written.
constexpr std::chrono::milliseconds work_slice{20};

/// The rows of one law in a window.
struct LawGroup {
  const Law* law = nullptr;
  std::vector<std::size_t> rows{};
};

struct Window {
  WindowSteps steps{};
  std::uint64_t first_row = 0;
  std::deque<LawGroup> groups{};
  std::vector<std::atomic<bool>> done{};
  std::size_t groups_begun = 0, rows_written = 0;
  bool is_last = false;

  void fill(std::size_t most_rows) {
    std::unordered_map<const Law*, LawGroup*, ByLaw, ByLaw> by_law;
    const Law* previous = nullptr;
    LawGroup* group = nullptr;
    std::size_t rows = 0;
    // Each law in a window takes about as much memory as six rows.
    while (rows == 0 || (rows + 6 * groups.size() < most_rows && rows < rows_worth_a_setup * groups.size())) {
      const Law* law = steps.read();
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

/// The rows of one law that a thread has yet to work. Only `rows` changes outside the scheduler's lock.
struct Stretch {
  std::shared_ptr<Window> window{};
  std::optional<Evaluator> evaluator{};
  std::mutex mutex{};
  std::span<const std::size_t> rows{};

  std::size_t size() {
    const std::lock_guard lock(mutex);
    return rows.size();
  }

  std::optional<std::size_t> take_first() {
    const std::lock_guard lock(mutex);
    if (rows.empty()) return std::nullopt;
    return std::exchange(rows, rows.subspan(1)).front();
  }

  /// Neighbouring points need the same set-up, so a second thread starts as far from the first as it can.
  std::span<const std::size_t> take_second_half() {
    const std::lock_guard lock(mutex);
    const std::size_t kept = rows.size() / 2;
    return std::exchange(rows, rows.first(kept)).subspan(kept);
  }
};

/// Every thread reads, works and writes, whichever is needed next, so that no core waits on another.
class Scheduler {
 public:
  Scheduler(const std::function<WindowSteps()>& new_window, EvaluatorCache& evaluators,
            const MapOptions& options)
      : new_window_(new_window), evaluators_(evaluators), options_(options) {}

  void run() {
    {
      Lock lock(mutex_);
      read(lock);
    }
    const auto threads = static_cast<std::uint64_t>(options_.threads);
    run_on_threads(at_end_ ? std::min(threads, rows_read_) : threads, [this] { serve(); });
    if (error_) std::rethrow_exception(error_);
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  void serve() {
    Lock lock(mutex_);
    try {
      Stretch& own = stretches_.emplace_back();
      while (!is_finished()) {
        if (!writing_ && !windows_.empty() && windows_.front()->can_write()) {
          write(lock);
        } else if (can_read()) {
          read(lock);
        } else if (choose(own)) {
          work(own, lock);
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
    window->steps = new_window_();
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
    for (; row < window->done.size() && window->done[row]; ++row) window->steps.write(row);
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
  bool choose(Stretch& own) {
    if (own.size() > 0) return true;
    own.window.reset();
    own.evaluator.reset();
    return begin_law(own) || help(own);
  }

  bool begin_law(Stretch& own) {
    for (const auto& window : windows_) {
      if (window->groups_begun == window->groups.size()) continue;
      const LawGroup& group = window->groups[window->groups_begun++];
      own.window = window;
      own.rows = group.rows;
      own.evaluator.emplace(evaluators_.get(*group.law)).expect_points(group.rows.size());
      return true;
    }
    return false;
  }

  /// The half may turn out empty, if its owner has just taken the last row.
  bool help(Stretch& own) {
    Stretch* longest = nullptr;
    std::size_t most = 0;
    for (Stretch& other : stretches_) {
      if (const std::size_t size = other.size(); size > most)
        std::tie(longest, most) = std::pair(&other, size);
    }
    if (longest == nullptr) return false;
    own.rows = longest->take_second_half();
    own.window = longest->window;
    own.evaluator = longest->evaluator;
    return true;
  }

  void work(Stretch& own, Lock& lock) {
    lock.unlock();
    const auto until = std::chrono::steady_clock::now() + work_slice;
    while (const std::optional<std::size_t> row = own.take_first()) {
      work_on_row(*own.window, *row, own.evaluator.value());
      if (std::chrono::steady_clock::now() > until) break;
    }
    lock.lock();
  }

  void work_on_row(Window& window, std::size_t row, const Evaluator& evaluator) {
    const std::uint64_t number = window.first_row + row;
    if (number >= end_row_) return;
    try {
      window.steps.work(row, evaluator);
      window.done[row] = true;
    } catch (...) {
      const Lock lock(mutex_);
      if (number >= end_row_) return;
      end_row_ = number;
      error_ = std::current_exception();
    }
  }

  const std::function<WindowSteps()>& new_window_;
  EvaluatorCache& evaluators_;
  MapOptions options_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::shared_ptr<Window>> windows_;
  /// One for each thread.
  std::deque<Stretch> stretches_;
  std::uint64_t rows_read_ = 0, rows_written_ = 0;
  bool reading_ = false, writing_ = false, at_end_ = false;
  /// After an error, only the rows before this one are still wanted.
  std::atomic<std::uint64_t> end_row_ = std::numeric_limits<std::uint64_t>::max();
  std::exception_ptr error_;
};

}  // namespace

std::size_t window_for_digits(int digits) { return MapOptions{}.window * 330 / (300 + std::max(digits, 30)); }

void map_windows(const std::function<WindowSteps()>& new_window, EvaluatorCache& evaluators,
                 const MapOptions& options) {
  Scheduler(new_window, evaluators, options).run();
}

}  // namespace paretosum::batch
