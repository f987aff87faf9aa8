#include "batch/row_map.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <condition_variable>
#include <numeric>
#include <thread>
#include <vector>

using namespace paretosum;
using namespace paretosum::batch;

namespace {

Law numbered_law(std::uint64_t number, std::uint64_t n = 2) {
  return {Model::unbounded, n, Rational(number + 1), Rational(1), Rational(0)};
}

struct Numbered {
  std::size_t number;
  Law law;
};

/// Rows that go round `laws` laws in turn. Each result is its row's number.
struct Carousel {
  std::size_t rows = 0, laws = 1, next = 0;
  std::function<void(const Numbered&, const Evaluator&)> on_work = [](const Numbered&, const Evaluator&) {};
  std::function<void()> on_read = [] {};
  std::vector<std::size_t> written{};
  std::atomic<std::size_t> written_count = 0;

  void run(const MapOptions& options) {
    EvaluatorCache cache;
    const auto read = [this]() -> std::optional<Numbered> {
      on_read();
      if (next == rows) return std::nullopt;
      const std::size_t number = next++;
      return Numbered{number, numbered_law(number % laws)};
    };
    const auto work = [this](const Numbered& item, const Evaluator& evaluator) {
      on_work(item, evaluator);
      return item.number;
    };
    const auto write = [this](Numbered& /*item*/, std::size_t& number) {
      written.push_back(number);
      ++written_count;
    };
    map_rows<Numbered, std::size_t>(
        {read, [](const Numbered& item) -> const Law& { return item.law; }, work, write}, cache, options);
  }
};

std::vector<std::size_t> first_numbers(std::size_t count) {
  std::vector<std::size_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace

TEST_CASE("rows are written in order, each worked with its own law's evaluator") {
  for (const int threads : {1, 2, 7}) {
    for (const std::size_t rows : {0, 1, 1024, 5000}) {
      for (const std::size_t laws : {1, 300}) {
        std::atomic<int> mismatched = 0;
        Carousel carousel{.rows = rows, .laws = laws};
        carousel.on_work = [&](const Numbered& item, const Evaluator& evaluator) {
          if (evaluator.law() != item.law) ++mismatched;
        };
        carousel.run({.threads = threads, .window = 2000});
        CHECK(carousel.written == first_numbers(rows));
        CHECK(mismatched == 0);
      }
    }
  }
}

TEST_CASE("rows of one law are worked together, however they are interleaved") {
  Carousel carousel{.rows = 5000, .laws = 500};
  std::size_t changes = 0;
  std::optional<Law> last;
  carousel.on_work = [&](const Numbered& item, const Evaluator& /*evaluator*/) {
    if (last != item.law) ++changes;
    last = item.law;
  };
  carousel.run({.threads = 1});
  CHECK(changes == 500);
}

TEST_CASE("no more than two windows are read ahead") {
  Carousel carousel{.rows = 20'000, .laws = 3};
  std::size_t most_ahead = 0;
  carousel.on_read = [&] { most_ahead = std::max(most_ahead, carousel.next - carousel.written_count); };
  carousel.run({.threads = 3, .window = 500});
  CHECK(carousel.written.size() == 20'000);
  CHECK(most_ahead <= 1000);
}

TEST_CASE("two threads work at once, far apart on one law or each on its own") {
  for (const std::size_t laws : {1, 2}) {
    Carousel carousel{.rows = 10, .laws = laws};
    std::mutex mutex;
    std::condition_variable arrived;
    std::vector<std::size_t> begun;
    std::size_t left_alone = 0;
    carousel.on_work = [&](const Numbered& item, const Evaluator& /*evaluator*/) {
      std::unique_lock lock(mutex);
      begun.push_back(item.number);
      arrived.notify_all();
      if (!arrived.wait_for(lock, std::chrono::seconds(60), [&] { return begun.size() >= 2; })) ++left_alone;
    };
    carousel.run({.threads = 2});
    CHECK(left_alone == 0);
    const std::size_t apart = std::max(begun[0], begun[1]) - std::min(begun[0], begun[1]);
    CHECK(apart == (laws == 1 ? 5 : 1));
  }
}

TEST_CASE("the earliest row's error is thrown, after every row before it is written") {
  for (const int threads : {1, 4}) {
    Carousel carousel{.rows = 3000, .laws = 7};
    carousel.on_work = [](const Numbered& item, const Evaluator& /*evaluator*/) {
      if (item.number >= 1234) throw NotCertified(std::to_string(item.number));
    };
    CHECK_THROWS_WITH_AS(carousel.run({.threads = threads, .window = 500}), "1234", NotCertified);
    CHECK(carousel.written == first_numbers(1234));
  }
}

TEST_CASE("an error in reading ends the map") {
  for (const std::size_t bad_row : {0, 2500}) {
    Carousel carousel{.rows = 3000};
    carousel.on_read = [&] {
      if (carousel.next == bad_row) throw InputError("unreadable");
    };
    CHECK_THROWS_AS(carousel.run({.threads = 3, .window = 500}), InputError);
    CHECK(carousel.written == first_numbers(carousel.written.size()));
  }
}

TEST_CASE("the cache shares a law's set-up, and lets go of the laws used longest ago") {
  EvaluatorCache cache;
  const Evaluator kept = cache.get(numbered_law(0));
  const Evaluator dropped = cache.get(numbered_law(1));
  for (std::uint64_t number = 2; number < 1000; ++number) {
    cache.get(numbered_law(number));
    REQUIRE(&cache.get(numbered_law(0)).law() == &kept.law());
  }
  CHECK(&cache.get(numbered_law(1)).law() != &dropped.law());
  CHECK(dropped.law() == numbered_law(1));
}

TEST_CASE("the cache keeps only two laws whose set-up may be large") {
  EvaluatorCache cache;
  const Evaluator first = cache.get(numbered_law(0, 300));
  cache.get(numbered_law(1, 300));
  cache.get(numbered_law(2, 300));
  CHECK(&cache.get(numbered_law(0, 300)).law() != &first.law());
}
