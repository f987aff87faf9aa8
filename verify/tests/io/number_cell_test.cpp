#include "io/text/number_cell.hpp"

#include <doctest/doctest.h>

#include <tuple>
#include <vector>

#include "paretosum/number.hpp"

using namespace paretosum::io;

TEST_CASE("numbers are respelled for parse_number, with their digits as saved") {
  const std::vector<std::tuple<std::string, std::string, int, int>> examples{
      {"0.0120", "0.0120", 3, -4},
      {"-1.50E+03", "-1.50e+03", 3, 1},
      {"1.0D-3", "1.0e-3", 2, -4},
      {"2.5q0", "2.5e0", 2, -1},
      {"0.25-100", "0.25e-100", 2, -102},
      {"1.5*^-7", "1.5e-7", 2, -8},
      {"+.5", "0.5", 1, -1},
      {"5.", "5", 1, 0},
      {"99.5 %", "99.5e-2", 3, -3},
      {"1,234,567.8", "1234567.8", 8, -1},
      {"1'000", "1000", 4, 0},
      {"0.000", "0.000", 0, -3},
      {"-1/3", "-1/3", 0, 0},
      {"1/0.01", "1/0.01", 0, 0},
      {"-1.5E3/0X1p-2", "-1.5e3/0x1p-2", 0, 0},
      {"0X1.8P+1", "0x1.8p+1", 0, 0},
      {"+Inf", "inf", 0, 0},
      {"-Infinity", "-inf", 0, 0},
      {"1.#INF00", "inf", 0, 0},
  };
  for (const auto& [saved, text, digits, last_place] : examples) {
    Cell cell;
    REQUIRE(read_number(saved, '.', cell));
    CHECK(cell.kind == Cell::Kind::number);
    CHECK(cell.text == text);
    CHECK(cell.digits == digits);
    CHECK(cell.last_place == last_place);
    CHECK_NOTHROW(paretosum::parse_number(cell.text));
  }
}

TEST_CASE("an exponent far past a double's is kept") {
  Cell cell;
  REQUIRE(read_number("1,5e-10000000000", ',', cell));
  CHECK(cell.text == "1.5e-10000000000");
  CHECK(cell.last_place == -10000000001);
}

TEST_CASE("each tool's NaN is known") {
  for (const char* saved :
       {"NaN", "-nan", "NA", "#N/A", "#NUM!", "<NA>", "null", "None", "-nan(ind)", "-1.#IND", "."}) {
    Cell cell;
    REQUIRE(read_number(saved, '.', cell));
    CHECK(cell.kind == Cell::Kind::nan);
  }
}

TEST_CASE("near misses are not numbers") {
  for (const std::string saved : {"-",        "e5",      "1e",      "1e+",      "1.2.3",
                                  "1,23,456", "0 123",   "1 2",     "1.5-3",    "2031-100",
                                  "1/0",      "1/0.0e5", "1/0x0p3", "1/",       "1/-2",
                                  "1/2/2031", "--1",     "0x",      "0x1p",     "*****",
                                  "$5",       "(5)",     "1.5f",    "infinite", "1e1234567890123456789"}) {
    CAPTURE(saved);
    CHECK_FALSE(looks_like_number(saved));
  }
}

TEST_CASE("an option takes what a cell takes") {
  for (const auto& [typed, read] : std::vector<std::pair<std::string, std::string>>{{"99.5%", "99.5e-2"},
                                                                                    {"0,9", "0.9"},
                                                                                    {"1,000,000", "1000000"},
                                                                                    {"1.0D-3", "1.0e-3"},
                                                                                    {"1/0,5", "1/0.5"},
                                                                                    {"\u22122", "-2"},
                                                                                    {"+.5E1", "+.5E1"},
                                                                                    {"1.500", "1.500"},
                                                                                    {"nan", "nan"},
                                                                                    {"1,2,3", "1,2,3"},
                                                                                    {"", ""}}) {
    CHECK(option_number(typed) == read);
  }
  CHECK_THROWS_WITH(option_number("1,234"), doctest::Contains("'1,234' is ambiguous"));
}
