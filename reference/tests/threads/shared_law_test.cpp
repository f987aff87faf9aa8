#include <doctest/doctest.h>

#include <barrier>
#include <functional>
#include <thread>
#include <vector>

#include "paretosum/evaluator.hpp"
#include "paretosum/paretosum.hpp"

namespace {

constexpr int thread_count = 4;

/// All threads start on one new law at once, so they race to set it up. Each goes through the jobs from a
/// different start, and must get what a single thread gets from a law of its own.
template <class Law, class Job>
void check_shared(const std::function<Law()>& make_law, int jobs, const Job& job) {
  using Results = std::vector<std::invoke_result_t<Job, const Law&, int>>;
  const auto run_from = [&](const Law& law, int first) {
    Results results(jobs);
    for (int step = 0; step < jobs; ++step) results[(first + step) % jobs] = job(law, (first + step) % jobs);
    return results;
  };

  const Law shared = make_law();
  std::vector<Results> results(thread_count);
  std::barrier start(thread_count);
  {
    std::vector<std::jthread> threads;
    threads.reserve(thread_count);
    for (int index = 0; index < thread_count; ++index) {
      threads.emplace_back([&, index] {
        start.arrive_and_wait();
        results[index] = run_from(shared, index / 2 * jobs / 2);
      });
    }
  }
  const Results expected = run_from(make_law(), 0);
  for (const Results& found : results) CHECK(found == expected);
  // The set-up outlives the threads that made it.
  CHECK(run_from(shared, 0) == expected);
}

}  // namespace

TEST_CASE("threads share a distribution") {
  using Law = paretosum::censored_sum<double>;
  const auto every_kind = [](const Law& law, int job) {
    const double x = 7 + 8 * job;
    return std::vector{pdf(law, x), cdf(complement(law, x)), stoploss(law, x), quantile(law, 0.1 + 0.2 * job),
                       variance(law)};
  };
  check_shared<Law>([] { return Law(4, 0.9, 1, 0, 10); }, 4, every_kind);
}

TEST_CASE("threads share a distribution of many terms") {
  using Law = paretosum::truncated_sum<float>;
  check_shared<Law>([] { return Law(100'000, 0.9F, 1, 0, 10); }, 4,
                    [](const Law& law, int job) { return cdf(law, 175'000 + 400 * job); });
}

TEST_CASE("threads share an evaluator, at different precisions and by both methods") {
  using paretosum::Evaluator;
  for (const paretosum::LawText& text : {paretosum::LawText{"censored", "5", "0.9", "1", "0", "10"},
                                         paretosum::LawText{"unbounded", "5", "2.5", "1", "0", ""}}) {
    check_shared<Evaluator>([&] { return Evaluator(parse_law(text)); }, 4,
                            [](const Evaluator& evaluator, int job) {
                              evaluator.expect_points(job * 100);
                              const paretosum::Request request{10 + 10 * job, paretosum::Method::both};
                              const paretosum::Rational x(1 + 12 * job);
                              return evaluator.evaluate(paretosum::Quantity::sf, x, request).decimal;
                            });
  }
}
