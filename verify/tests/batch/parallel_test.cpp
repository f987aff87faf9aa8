#include "batch/parallel.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

using paretosum::batch::parallel_for;

TEST_CASE("parallel_for calls each index once, and throws the error of the least") {
  for (const unsigned threads : {0U, 1U, 5U}) {
    std::vector<int> calls(1000);
    parallel_for(calls.size(), threads, [&](std::uint64_t i) { ++calls[i]; });
    CHECK(std::ranges::count(calls, 1) == 1000);
    const auto fail_late = [](std::uint64_t i) {
      if (i >= 300) throw std::runtime_error(std::to_string(i));
    };
    CHECK_THROWS_WITH(parallel_for(1000, threads, fail_late), "300");
  }
}
