#include "gate/match/ledger.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "cases.hpp"
#include "support/trials.hpp"

namespace paretosum::gate {
namespace {

io::Case at(const std::string& x, const std::string& alpha = "0.9", Inputs inputs = Inputs::binary64) {
  return cdf_case("censored,10," + alpha + ",1,0,10", x, inputs);
}

std::vector<Entry> entries_of(Ledger& ledger) {
  std::vector<Entry> entries;
  while (auto entry = ledger.next()) entries.push_back(std::move(*entry));
  return entries;
}

TEST_CASE("records come out sorted, though they do not fit in memory") {
  testing::Draws draws(0);
  RecordStore store;
  std::vector<double> expected{-HUGE_VAL, 5e-324, HUGE_VAL};
  for (int i = 0; i < 3000; ++i)
    expected.push_back(static_cast<double>(draws.integer(-1'000'000, 1'000'000)) / 7);
  const std::string value(5000, '7');
  for (const double x : expected) store.add({.position = x, .value = value});
  std::sort(expected.begin(), expected.end());
  std::vector<double> sorted;
  RecordStore::Cursor cursor = store.sorted();
  Record record;
  while (cursor.next(record) && record.value == value) sorted.push_back(record.position);
  CHECK(sorted == expected);
  CHECK_FALSE(cursor.next(record));
}

TEST_CASE("rows are matched by value, and come out in the order of x") {
  const Policy policy;
  Ledger ledger(policy);
  for (const char* x : {"10", "-2", "0.5", "-inf", "0"}) ledger.add_wanted(at(x), x);
  for (const char* x : {"0x1p-1", "-0.0", "1e1", "-4/2", "77"}) ledger.add_result(at(x, "9e-1"), x, 1);
  std::string pairs;
  for (const Entry& entry : entries_of(ledger)) pairs += entry.table_value + ":" + entry.value + " ";
  CHECK(pairs == "-inf: -2:-4/2 0:-0.0 0.5:0x1p-1 10:1e1 ");
  CHECK(ledger.counts().unwanted == 1);
}

TEST_CASE("a repeated result counts once, and a different one is a conflict") {
  const Policy policy;
  Ledger ledger(policy);
  ledger.add_result(at("1"), "0.1", 2);
  ledger.add_result(at("2"), "0.1", 3);
  ledger.add_result(at("1.0"), "1.000000000000000056e-01", 4);
  ledger.add_result(at("2.0"), "0.10000000000000002", 5);
  const std::vector<Entry> entries = entries_of(ledger);
  REQUIRE(entries.size() == 2);
  CHECK(entries[0].other_value.empty());
  CHECK(entries[1].other_line == 5);
  CHECK(ledger.counts().repeated == 1);
}

TEST_CASE("an exact input and its double stand for each other, but two exact inputs do not") {
  const Policy policy;
  Ledger ledger(policy);
  ledger.add_wanted(at("1", "0.9", Inputs::exact), "1");
  ledger.add_result(at("1"), "5", 1);
  ledger.add_wanted(at("2.00000000000000000000001", "0.9", Inputs::exact), "1");
  ledger.add_result(at("2.00000000000000000000002", "0.9", Inputs::exact), "6", 2);
  const std::vector<Entry> entries = entries_of(ledger);
  REQUIRE(entries.size() == 2);
  CHECK(entries[0].value == "5");
  CHECK(entries[1].value.empty());
  CHECK(ledger.counts().unwanted == 1);
}

}  // namespace
}  // namespace paretosum::gate
