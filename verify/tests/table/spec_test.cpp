#include "table/spec/spec.hpp"

#include <doctest/doctest.h>

#include "batch/progress.hpp"
#include "table/make/shard.hpp"

using namespace paretosum;
using namespace paretosum::batch;
using namespace paretosum::table;

namespace {

constexpr const char* plain_spec = "model = 'censored'\nn = 2\nalpha = 1\ntau = 10\nquantities = 'cdf'\n";

std::string law_line(const LawCells& law) {
  const LawCells stored = stored_form(law, Inputs::exact).cells;
  std::string line;
  for (const ParameterInfo& entry : parameters()) {
    if (stored.has(entry.id)) line += (line.empty() ? "" : " ") + stored[entry.id];
  }
  return line;
}

std::vector<std::string> law_lines(const std::string& text) {
  std::vector<std::string> lines;
  for (const Grid& grid : parse_spec("quantities = 'cdf'\n" + text, "s.toml").grids) {
    for (std::uint64_t i = 0; i < grid.laws.size(); ++i) lines.push_back(law_line(grid.laws[i]));
  }
  return lines;
}

void check_refused(const std::string& text, std::initializer_list<const char*> words) {
  std::string message = "nothing was thrown";
  try {
    parse_spec(text, "s.toml");
  } catch (const InputError& error) {
    message = error.what();
  }
  for (const std::string word : words) CHECK_MESSAGE(message.find(word) != std::string::npos, message);
}

}  // namespace

TEST_CASE("a spec defaults to binary64 inputs, 30 digits and auto points") {
  const Spec spec = parse_spec(plain_spec, "s.toml");
  CHECK(spec.digits == 30);
  CHECK(spec.grids.at(0).inputs == Inputs::binary64);
  CHECK(spec.grids.at(0).rules.at(0).kind == PointRule::Kind::automatic);
  CHECK(law_line(spec.grids.at(0).laws[0]) == "censored 2 1 1 0 10");
}

TEST_CASE("the laws are the product of the lists, and the unbounded sum ignores tau") {
  const Spec spec = parse_spec(
      "model = ['unbounded', 'truncated']\nn = [2, 3]\nalpha = 1\ntau = [5, 6]\nquantities = 'cdf'",
      "s.toml");
  std::vector<std::string> laws;
  for (std::uint64_t i = 0; i < spec.law_count; ++i) laws.push_back(law_line(spec.grids.at(0).laws[i]));
  CHECK(laws == std::vector<std::string>{"unbounded 2 1 1 0 inf", "unbounded 3 1 1 0 inf",
                                         "truncated 2 1 1 0 5", "truncated 2 1 1 0 6", "truncated 3 1 1 0 5",
                                         "truncated 3 1 1 0 6"});
}

TEST_CASE("a TOML float keeps every digit that was written") {
  const Spec spec = parse_spec(
      "# \xce\xb1 \xe2\x89\x88 2\r\ngrid = [{ model = 'unbounded', n = 1_000, quantities = 'cdf', "
      "alpha = [2.00000000000000000001, +1_0.5e-1,'1/3',0.9]}]",
      "s.toml");
  const LawGrid& laws = spec.grids.at(0).laws;
  std::uint64_t index = 0;
  for (const char* alpha : {"2.00000000000000000001", "10.5e-1", "1/3", "0.9"})
    CHECK(laws[index++][Parameter::alpha] == alpha);
  CHECK(laws[0][Parameter::n] == "1000");
}

TEST_CASE("a grid takes the keys that it lacks from the top") {
  const Spec spec =
      parse_spec(std::string(plain_spec) + "[[grid]]\nn = 7\n[[grid]]\nmodel = 'unbounded'\n", "s.toml");
  CHECK(law_line(spec.grids.at(0).laws[0]) == "censored 7 1 1 0 10");
  CHECK(law_line(spec.grids.at(1).laws[0]) == "unbounded 2 1 1 0 inf");
}

TEST_CASE("a mistyped key is refused with the right one") {
  const std::string spec = plain_spec;
  check_refused(spec + "digts = 5", {"s.toml, line 6, column 1", "'digts'", "did you mean 'digits'"});
  check_refused(spec + "[[grid]]\nalhpa = 5", {"line 7", "did you mean 'alpha'"});
  check_refused(spec + "[[grid]]\ndigits = 5", {"top of the file"});
  check_refused(spec + "points = { log = [1, 2], count = 3 }", {"did you mean 'logarithmic'"});
  check_refused(spec + "x = 1", {"did you mean 'points'"});
  check_refused(spec + "colour = 1", {"the keys here are model, n"});
}

TEST_CASE("a bad value is refused at its place") {
  const std::string spec = plain_spec;
  check_refused(spec + "beta = [1, -2]", {"line 6, column 12", "beta", "-2"});
  check_refused(spec + "mu = [0, 11]", {"line 4", "tau must be greater than mu = 11"});
  check_refused(spec + "mu = nan", {"line 6", "nan"});
  check_refused(spec + "mu = 1/3", {"line 6", "in quotes"});
  check_refused(spec + "mu = []", {"empty"});
  check_refused(spec + "mu = true", {"expected one number"});
  check_refused(spec + "digits = 0", {"digits must be a whole number from 1 to 10000"});
  check_refused(spec + "format = 3", {"format 1 to 2"});
  check_refused(spec + "points = { linear = [0, 1] }", {"count = N"});
  check_refused(spec + "points = { linear = [0, inf], count = 3 }", {"finite"});
  check_refused(spec + "points = { logarithmic = [0, 1], count = 3 }", {"greater than 0"});
  check_refused(spec + "points = { probabilities = [0.5, 2] }", {"column 34", "from 0 to 1"});
  check_refused(spec + "[[grid]]\nquantities = 'tvar'\npoints = 23", {"line 8", "from 0 to 1"});
  check_refused(spec + "[[grid]]\nmodel = 'unbounded'\ntau = 3", {"line 8", "no bound"});
  check_refused("model = 'censored'\nn = 2\nalpha = 1\nquantities = 'cdf'", {"'tau' is missing"});
}

TEST_CASE("each kind of count takes its own parameters") {
  CHECK(law_lines("model = 'unbounded'\nalpha = 1\ncount = ['poisson', 'binomial']\ncount_mean = [2, 3]\n"
                  "count_size = 4\ncount_prob = 0.5") ==
        std::vector<std::string>{"unbounded 1 1 0 inf poisson 2", "unbounded 1 1 0 inf poisson 3",
                                 "unbounded 1 1 0 inf binomial 4 0.5"});
}

TEST_CASE("a grid's key replaces the top's other form of it") {
  const std::string top =
      "model = 'censored'\nalpha = 1\nminimum = 2\ntau = 9\ncount = 'poisson'\ncount_mean = 5\n";
  CHECK(law_lines(top + "[[grid]]\nn = 3\n[[grid]]\ndeductible = 1\ncover = 4\n[[grid]]\nbeta = 7\nmu = 0") ==
        std::vector<std::string>{"censored 3 1 2 2 9", "censored 1 2 2 5 poisson 5 1",
                                 "censored 1 7 0 9 poisson 5"});
  check_refused(top + "[[grid]]\nmu = 0", {"minimum", "mu"});
  check_refused(top + "count_size = 2\n[[grid]]\nalpha = 2", {"line 7", "takes only count_mean"});
}

TEST_CASE("a count or a deductible makes a table of format 2, and another form does not") {
  CHECK(parse_spec(std::string(plain_spec) + "minimum = 1", "s.toml").format == 1);
  CHECK(parse_spec(std::string(plain_spec) + "[[grid]]\n[[grid]]\ndeductible = 1", "s.toml").format == 2);
}

TEST_CASE("a law that is bad only in one corner of the product is refused") {
  const std::string spec = "model = 'censored'\nalpha = 1\nquantities = 'cdf'\n";
  check_refused(spec + "n = 2\ndeductible = [1, 6, 2]\ntau = [9, 5, 8]", {"line 5, column 18", "tau = 5"});
  check_refused(spec + "n = 2\nmu = [0, 4]\ndeductible = [9, 1]\ncover = [9, 2]", {"line 7", "ends at 3"});
  check_refused(spec + "tau = 9\ncount = 'binomial'\ncount_prob = 0.5\ncount_size = [1, 2.5, 3]", {"2.5"});
  check_refused(spec + "tau = 9\nn = 2\ncount = 'poisson'\ncount_mean = 1", {"give only one"});
  check_refused(spec + "tau = 9\ncount = 'poisson'", {"the key 'count_mean' is missing"});
  check_refused(
      spec + "tau = 9\ncount = 'poisson'\ncount_mean = 1\npoints = { linear = 'support', count = 3 }",
      {"largest value"});
}

TEST_CASE("the shards take each row once, in order") {
  for (const std::uint64_t laws : {1, 2, 7, 30}) {
    for (const std::uint64_t count : {1, 2, 3, 11, 50}) {
      std::vector<std::array<std::uint64_t, 2>> expected;
      std::vector<std::array<std::uint64_t, 2>> taken;
      const auto rows_of = [](std::uint64_t law) { return 1 + law * 5 % 13; };
      for (std::uint64_t law = 0; law < laws; ++law) {
        for (std::uint64_t row = 0; row < rows_of(law); ++row) expected.push_back({law, row});
      }
      for (Shard shard{1, count}; shard.index <= count; ++shard.index) {
        for (std::uint64_t law = shard.laws(laws).begin; law < shard.laws(laws).end; ++law) {
          const Span rows = shard.rows(law, laws, rows_of(law));
          for (std::uint64_t row = rows.begin; row < rows.end; ++row) taken.push_back({law, row});
        }
      }
      CHECK(taken == expected);
    }
  }
  CHECK(Shard{2, 4}.rows(0, 1, 1000).size() == 250);
}

TEST_CASE("a shard is I/N, counted from 1") {
  CHECK(parse_shard("2/8").index == 2);
  for (const char* text : {"0/2", "3/2", "1", "1/0", "/", "-1/2", "1/2/3", "1/99999999999999999999"}) {
    CHECK_THROWS_AS(parse_shard(text), InputError);
  }
}

TEST_CASE("the progress line has a bar, the count and the time left") {
  CHECK(progress_line(12345, "row", 0.5, 79.5) == "[############------------]  50%  12,345 rows  1:20 left");
  CHECK(progress_line(1, "row", 0.01, 3600).ends_with("1 row  1:00:01 left"));
  CHECK(progress_line(7, "row", 0, -1) == "7 rows");
}
