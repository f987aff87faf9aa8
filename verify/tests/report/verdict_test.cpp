#include <doctest/doctest.h>

#include "report/crosscheck/crosscheck_report.hpp"

namespace paretosum::report {
namespace {

TEST_CASE("a crosscheck's verdict says what checked the values") {
  using enum crosscheck::Comparison::Outcome;
  const auto sentence = [](crosscheck::Comparison::Outcome second) {
    return verdict_sentence({.law = parse_law({"censored", "2", "1", "1", "0", "9"}),
                             .digits = 5,
                             .comparisons = {{.outcome = agree}, {.outcome = second}}});
  };
  CHECK(sentence(agree).starts_with("inversion and convolution agree on all 2 values"));
  CHECK(sentence(step_checked).find("passed the step check on the other 1") != std::string::npos);
  CHECK(sentence(total_checked).find("only the total check, on the other 1") != std::string::npos);
  CHECK(sentence(not_certified).starts_with("1 of 2 values could not be certified"));
}

}  // namespace
}  // namespace paretosum::report
