#include "io/text/limits.hpp"
#include "reading.hpp"

using namespace paretosum::io;
using namespace paretosum::io::testing;

TEST_CASE("the same table is read in each shape of JSON") {
  for (
      const std::string text : {
          R"([{"n":3,"x":1.5,"sf":1e-400},{"sf":"0.10","X":12,"n":3}])",
          "{\"n\":3,\"x\":1.5,\"sf\":1e-400}\r\n\r\n{\"n\":3,\"x\":12,\"sf\":0.10}\r\n",
          R"({"rows":[{"x":1.5,"value":1e-400},{"x":12,"value":0.10}],"quantity":"sf","n":3})",
          R"({"law":{"n":3},"notes":[{"a":[1,{}]}],"results":[{"x":1.5,"sf":1e-400,"by":["a"]},{"x":12,"sf":0.10}]})",
          R"({"n":7,"data":{"rows":[{"n":3,"x":1.5,"sf":1e-400},{"n":3,"x":12,"sf":0.10}]}})",
          R"({"n":[3],"x":[1.5,12],"sf":[1e-400,0.10],"other":[1,2,3]})",
          R"({"n":{"0":3,"1":3},"x":{"0":1.5,"1":12},"sf":{"0":1e-400,"1":0.10}})",
          R"({"0":{"n":3,"x":1.5,"sf":1e-400},"1":{"n":3,"x":12,"sf":0.10}})",
          R"({"columns":["n","x","sf"],"index":[0,1],"data":[[3,1.5,1e-400],[3,12,0.10]]})",
          "```json\n// [saved]\n{\"n\":3, # terms\n\"x\":[1.5,12,],\"sf\":[1e-400,0.10]}\n```",
          R"([["n","x","sf"],[3,1.5,1e-400],[3,12,0.10]])",
          R"([{"n":3,"x":[1.5],"sf":[1e-400]},{"\u006e":3,"x":" 12","sf":0.10,"note":"\"\\\ud83d\ude00"}])",
      }) {
    CAPTURE(text);
    CHECK(summary(text) == "n=3 quantity=sf x=1.5 value=1e-400; n=3 quantity=sf x=12 value=0.10");
  }
}

TEST_CASE("JSON as Python writes it keeps its NaN, infinities and escapes") {
  CHECK(summary("[NaN, -Infinity, null, 1e999]") == "value=NaN; value=-inf; value=null; value=1e999");
  CHECK(summary(R"({"\u03b1":2,"x":"\u22121","value":0})") == "alpha=2 x=-1 value=0");
}

TEST_CASE("columns too long for memory keep their order") {
  constexpr std::size_t count = 30000;
  std::string numbers;
  for (std::size_t i = 0; i < count; ++i) numbers += (i == 0 ? "" : ",") + std::to_string(i);
  Trickle source(R"({"x":[)" + numbers + R"(],"value":[)" + numbers + "]}", count);
  Reader reader(source, Contents::results);
  std::size_t right = 0;
  for (Row row; reader.next(row);) {
    if (row[Column::x].text == std::to_string(right) && row[Column::value].text == row[Column::x].text)
      ++right;
  }
  CHECK(right == count);
}

TEST_CASE("broken JSON is refused at its place") {
  check_refused("[\r\n {\"x\": 1, \"value\": true}]", "line 2, column 20: value is 'true'");
  check_refused(R"([{"x":1,"value":2})", "expected ',' or ']' in JSON, but found the end of the file");
  check_refused(R"([{"x":1,"value":"2)", "a closing quote");
  check_refused(R"([{"x":1,"value":0,5}])", "a name in double quotes");
  check_refused(R"([{"x":1,"value":"\q"}])", "an escape");
  check_refused(R"([{"x":1,"value":2},{"x":2}])", "no column is named value");
  check_refused(R"([{"x":1,"x":2,"value":2}])", "could each be x");
  check_refused(R"({"x":[1,2],"cdf":[0.5]})", "'x' has 2 values, but 'cdf' has 1");
  check_refused(R"({"x":{"0":1,"1":2},"cdf":{"1":0.5,"0":0.7}})", "has the key '1' where 'x' has '0'");
  check_refused(R"({"a":[{"x":1,"cdf":2}],"b":[{"x":1,"cdf":3}]})", "both 'a' and 'b' hold rows");
  check_refused("[[1,0.5],[2,0.7]]", "names the columns");
  check_refused("[1, 2] 0.5", "expected an array or an object");
  check_refused("{}", "holds no rows");
}

TEST_CASE("the limit on nesting holds exactly") {
  const auto nested = [](int depth) {
    return R"({"x":1,"value":2,"a":)" + std::string(depth - 1, '[') + std::string(depth - 1, ']') + "}";
  };
  CHECK(summary(nested(max_nesting)) == "x=1 value=2");
  check_refused(nested(max_nesting + 1), "limit of 64 levels");
  check_refused(R"({"a":")" + std::string(max_line_bytes + 1, 'a') + "\"}", "limit of 1048576 bytes");
}
