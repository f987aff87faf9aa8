#include "inversion/hyperbola/shared_list.hpp"

#include <doctest/doctest.h>

#include <stdexcept>
#include <vector>

using paretosum::detail::inversion::SharedList;

TEST_CASE("a shared list: a second user takes the unclaimed entries, and then the one still missing") {
  SharedList<int> list(4);
  std::vector<std::size_t> by_first;
  std::vector<std::size_t> by_second;
  list.complete([&](std::size_t k) {
    by_first.push_back(k);
    if (k == 1) {
      list.complete([&](std::size_t other) {
        by_second.push_back(other);
        return 2;
      });
    }
    return 1;
  });
  CHECK(by_first == std::vector<std::size_t>{0, 1});
  CHECK(by_second == std::vector<std::size_t>{2, 3, 1});
  CHECK(std::vector{list[0], list[1], list[2], list[3]} == std::vector{1, 2, 2, 2});
}

TEST_CASE("a shared list: an entry whose maker was stopped is made by the next user") {
  SharedList<int> list(3);
  const auto stops_at_one = [](std::size_t k) { return k == 1 ? throw std::runtime_error("stopped") : 1; };
  CHECK_THROWS_AS(list.complete(stops_at_one), std::runtime_error);
  list.complete([](std::size_t) { return 2; });
  CHECK(std::vector{list[0], list[1], list[2]} == std::vector{1, 2, 2});
}
