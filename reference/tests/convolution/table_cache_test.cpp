#include "convolution/delay/table/table_cache.hpp"

#include "convolution/delay/plan/planner.hpp"
#include "convolution/delay/table/recursion.hpp"
#include "convolution/random_cases.hpp"

namespace paretosum::testing {
namespace {

using namespace detail::delay;  // NOLINT(*-using-namespace)

void add_table(TableCache& cache, const StandardLaw& law, const Rational& position, double seconds) {
  const Plan plan = Planner(law).local(Primitive::cdf, position, 60);
  cache.add(Primitive::cdf, convolve(law, plan, position, {}), seconds);
}

TEST_CASE("the cache forgets cheap tables, and keeps the dear one and the newest") {
  const StandardLaw law = fixed_sum(Model::truncated, 2, 2, 10);
  const auto tiny = [&](long index) { return ten_to_the(-50 * index); };
  TableCache cache;
  add_table(cache, law, 15, 1e3);
  constexpr long added = 100;
  for (long index = added; index > 0; --index) add_table(cache, law, tiny(index), 1e-3);

  CHECK(cache.find(Primitive::cdf, 15, 60, {}).has_value());
  CHECK(cache.find(Primitive::cdf, tiny(1), 60, {}).has_value());
  CHECK_FALSE(cache.find(Primitive::cdf, tiny(added), 60, {}).has_value());
}

TEST_CASE("a cdf's table serves the sf only as far as the digits last") {
  const StandardLaw law = fixed_sum(Model::truncated, 2, 2, 10);
  TableCache cache;
  add_table(cache, law, 15, 1);
  CHECK(cache.find(Primitive::sf, 15, 40, {}).has_value());
  CHECK_FALSE(cache.find(Primitive::sf, 20 - ten_to_the(-12), 40, {}).has_value());
  CHECK_FALSE(cache.find(Primitive::pdf, 15, 40, {}).has_value());
}

}  // namespace
}  // namespace paretosum::testing
