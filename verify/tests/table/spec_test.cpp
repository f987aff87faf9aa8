#include "table/spec/spec.hpp"

#include <doctest/doctest.h>

#include "batch/progress.hpp"
#include "table/make/shard.hpp"

using namespace paretosum;
using namespace paretosum::table;

namespace {

constexpr const char* plain_spec = "model = 'censored'\nn = 2\nalpha = 1\ntau = 10\nquantities = 'cdf'\n";

std::string law_line(const io::LawCells& law) {
  return law.model + " " + law.n + " " + law.alpha + " " + law.beta + " " + law.mu + " " + law.tau;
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
  CHECK(law_line(spec.grids.at(0).law(0)) == "censored 2 1 1 0 10");
}

TEST_CASE("the laws are the product of the lists, and the unbounded sum ignores tau") {
  const Spec spec = parse_spec(
      "model = ['unbounded', 'truncated']\nn = [2, 3]\nalpha = 1\ntau = [5, 6]\nquantities = 'cdf'",
      "s.toml");
  std::vector<std::string> laws;
  for (std::uint64_t i = 0; i < spec.law_count(); ++i) laws.push_back(law_line(spec.grids.at(0).law(i)));
  CHECK(laws == std::vector<std::string>{"unbounded 2 1 1 0 inf", "unbounded 3 1 1 0 inf",
                                         "truncated 2 1 1 0 5", "truncated 2 1 1 0 6", "truncated 3 1 1 0 5",
                                         "truncated 3 1 1 0 6"});
}

TEST_CASE("a TOML float keeps every digit that was written") {
  const Spec spec = parse_spec(
      "# \xce\xb1 \xe2\x89\x88 2\r\ngrid = [{ model = 'unbounded', n = 1_000, quantities = 'cdf', "
      "alpha = [2.00000000000000000001, +1_0.5e-1,'1/3',0.9]}]",
      "s.toml");
  CHECK(spec.grids.at(0).alpha ==
        std::vector<std::string>{"2.00000000000000000001", "10.5e-1", "1/3", "0.9"});
  CHECK(spec.grids.at(0).n.at(0) == "1000");
}

TEST_CASE("a grid takes the keys that it lacks from the top") {
  const Spec spec =
      parse_spec(std::string(plain_spec) + "[[grid]]\nn = 7\n[[grid]]\nmodel = 'unbounded'\n", "s.toml");
  CHECK(law_line(spec.grids.at(0).law(0)) == "censored 7 1 1 0 10");
  CHECK(law_line(spec.grids.at(1).law(0)) == "unbounded 2 1 1 0 inf");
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
  check_refused(spec + "format = 2", {"format 1"});
  check_refused(spec + "points = { linear = [0, 1] }", {"count = N"});
  check_refused(spec + "points = { linear = [0, inf], count = 3 }", {"finite"});
  check_refused(spec + "points = { logarithmic = [0, 1], count = 3 }", {"greater than 0"});
  check_refused(spec + "points = { probabilities = [0.5, 2] }", {"column 34", "from 0 to 1"});
  check_refused(spec + "[[grid]]\nquantities = 'tvar'\npoints = 23", {"line 8", "from 0 to 1"});
  check_refused(spec + "[[grid]]\nmodel = 'unbounded'\ntau = 3", {"line 8", "no bound"});
  check_refused("model = 'censored'\nn = 2\nalpha = 1\nquantities = 'cdf'", {"'tau' is missing"});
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
