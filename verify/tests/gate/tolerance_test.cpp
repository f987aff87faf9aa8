#include "gate/verdict/tolerance.hpp"

#include <doctest/doctest.h>

#include "io/text/source.hpp"

namespace paretosum::gate {
namespace {

std::string refusal_of(const std::string& toml) {
  try {
    parse_tolerance_rules(toml, "t.toml");
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST_CASE("a tolerance file of version 1 is read, and later rules win") {
  const std::string path = PARETOSUM_SOURCE_DIR "/verify/tests/gate/fixtures/tolerances-v1.toml";
  const Policy policy{.rules = parse_tolerance_rules(io::read_text_file(path), path)};
  CHECK(to_string(policy.stated(Quantity::pdf, Region::left_tail)) == "4 ulps");
  CHECK(to_string(policy.stated(Quantity::sf, Region::right_tail)) == "atol 1e-400 + rtol 1e-09");
  CHECK(to_string(policy.stated(Quantity::cdf, Region::near_knots)) == "4 ulps, condition 2, noise allowed");
}

TEST_CASE("a mistake in a tolerance file is named, with its place") {
  const auto says = [](const std::string& toml, std::string_view words) {
    const std::string message = refusal_of(toml);
    CHECK_MESSAGE(message.find(words) != std::string::npos, message);
  };
  says("[[rule]]\nmax_ulp = 4", "t.toml, line 2, column 1: unknown key 'max_ulp'; did you mean 'max_ulps'?");
  says("[[rule]]\nrtol = -1", "line 2, column 8: rtol is '-1'");
  says("[[rule]]\nrtol = nan", "rtol is 'nan'");
  says("[[rule]]\natol = inf", "atol is 'inf'");
  says("[[rule]]\nrtol = 1\nregion = 'tail'", "unknown region 'tail'");
  says("[[rule]]\nrtol = 1\nquantity = []", "list");
  says("[[rule]]\nregion = 'body'", "sets nothing");
  says("version = 2\n[[rule]]\nrtol = 1", "version 1 only");
  says("max_ulps = 1", "[[rule]]");
  says("", "at least one [[rule]]");
  says("[[rule]\n", "t.toml, line 1");
}

TEST_CASE("a point's region follows the support, the inner knots and the cdf") {
  const Law law(Model::truncated, 10, Rational(1), Rational(1), Rational(0), Rational(10));
  const auto region = [&law](Quantity quantity, const char* x, double value) {
    return name(region_of(law, quantity, parse_number(x), value, [] { return 0.999; }));
  };
  CHECK(region(Quantity::cdf, "-1", 0) == "outside");
  CHECK(region(Quantity::cdf, "0", 0) == "left-tail");
  CHECK(region(Quantity::sf, "7", 0.995) == "left-tail");
  CHECK(region(Quantity::cdf, "9.99", 0.1) == "near-knots");
  CHECK(region(Quantity::cdf, "10.011", 0.1) == "body");
  CHECK(region(Quantity::logsf, "55", -12) == "right-tail");
  CHECK(region(Quantity::pdf, "55", 0.5) == "right-tail");
  CHECK(region(Quantity::cdf, "100", 1) == "right-tail");
  CHECK(region(Quantity::cdf, "inf", 1) == "outside");
  CHECK(region(Quantity::isf, "1e-9", 70) == "right-tail");
  CHECK(region(Quantity::quantile, "1e-9", 1) == "left-tail");
}

}  // namespace
}  // namespace paretosum::gate
