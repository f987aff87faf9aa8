#include "batch/toml.hpp"

#include <doctest/doctest.h>

using namespace paretosum;
using namespace paretosum::batch;

namespace {

std::string repeated(const std::string& piece, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += piece;
  return text;
}

void check_toml_refused(const std::string& text, const char* words) {
  CHECK_THROWS_WITH_AS(parse_toml(text, "t.toml"), doctest::Contains(words), InputError);
}

}  // namespace

TEST_CASE("a key of very many parts is refused wherever it stands") {
  for (const char* part : {"a.", "a . ", "'a'.", "\"=\".", "\"\\\"\".", "1."}) {
    const std::string key = repeated(part, 40'000) + "a";
    for (const std::string& text : {key + " = 1", "[" + key + "]", "[[" + key + "]]", "b = {" + key + " = 1}",
                                    "b = '''x''''\n" + key + " = 1", "b = '\\'\n" + key + " = 1"}) {
      check_toml_refused(text, "at most 16 parts in a key");
    }
  }
  CHECK(parse_toml(repeated("a.", 15) + "a = 1.5", "t.toml").children.size() == 1);
}

TEST_CASE("deep brackets, and very many sections or values, are refused") {
  check_toml_refused("a = " + repeated("[", 17) + repeated("]", 17), "line 1, column 21");
  check_toml_refused("a = " + repeated("{a = ", 40'000), "at most 16 levels");
  check_toml_refused(repeated("[[a]]\n", 100'001), "at most 100000 sections");
  check_toml_refused(repeated("a.b.c = 1\n", 50'001), "at most 100000 sections");
  check_toml_refused("a = [" + repeated(",", 2'000'000), "at most 2000000 keys and values");
}

TEST_CASE("what stands in comments, strings and lists counts towards no limit on depth") {
  const std::string noise = repeated(".[{\xce\xb1", 100);
  const TomlNode top = parse_toml(
      "# " + noise + "\na = '" + noise + "'\nb = [" + repeated("[0.5],\n", 100) + "] # '", "t.toml");
  CHECK(top.find("a")->text == noise);
  CHECK(elements(*top.find("b")).size() == 100);
}

TEST_CASE("a letter that is not ASCII is refused at its place") {
  check_toml_refused("n = 2\n\xce\xb1 = 0.9", "t.toml, line 2, column 1: '\xce\xb1' is not ASCII");
  for (const char* text : {"a = 1\xc3\xa9", "a = \xd0\xb0", "[\xce\xb1]", "a = \"\"\"\\\n\xce\xb1\"\"\"",
                           "a\xc2\xa0= 1", "a = \xe2\x80\x9cx\xe2\x80\x9d"}) {
    check_toml_refused(text, "is not ASCII");
  }
}

TEST_CASE("text that breaks an assertion of the parser is refused like any other") {
  for (const char* text : {"[=]", "[[.]]", "a = [}", "a = [1,}", "[\n", "a = {b = ]}"}) {
    check_toml_refused(text, "not valid TOML");
  }
}
