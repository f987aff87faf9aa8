#include "gate/check.hpp"

#include <doctest/doctest.h>

#include "cases.hpp"
#include "gate/hunt.hpp"

namespace paretosum::gate {
namespace {

/// For one Lomax term, whose sf is 1 / (1 + x).
CheckSettings lomax_sf_check(std::shared_ptr<const Subject> subject) {
  return {.subject = std::move(subject),
          .options = {*cdf_case("unbounded,1,1", "0").law_text, "sf", Inputs::binary64}};
}

std::shared_ptr<const Subject> subject_of(double (*function)(double)) {
  return function_subject("my_sf", [function](const std::vector<io::Case>& cases) {
    std::vector<std::string> values(cases.size());
    std::ranges::transform(cases, values.begin(), [&](const io::Case& where) {
      return shortest_decimal(function(nearest_double(where.x)));
    });
    return values;
  });
}

double right_sf(double x) { return x < 0 ? 1 : 1 / (1 + x); }
double careless_sf(double x) { return x < 0 ? 1 : 1 - x / (1 + x); }

TEST_CASE("a function is judged, with every row and the progress told") {
  CheckSettings settings = lomax_sf_check(subject_of(right_sf));
  std::uint64_t rows = 0;
  std::uint64_t left = 1;
  settings.on_row = [&](const Finding& finding) { rows += finding.status == Status::pass ? 1 : 0; };
  settings.work.progress = [&](std::uint64_t done, std::uint64_t total) { left = total - done; };
  const Report report = check(settings);
  CHECK(report.verdict() == Status::pass);
  CHECK(rows == report.counts.rows);
  CHECK(left == 0);

  settings.subject = subject_of(careless_sf);
  CHECK(check(settings).diagnoses.at(0).name == "sf-as-one-minus-cdf");
  settings.points = {"1", "3"};
  CHECK(check(settings).counts[Status::pass] == 2);
  CHECK(hunt({.subject = settings.subject, .options = settings.options, .budget = 40}).failed > 0);
}

TEST_CASE("a function that throws or returns too little has failed, and one that is stopped has not") {
  const auto failure = [](Function function) {
    CheckSettings settings = lomax_sf_check(function_subject("my_sf", std::move(function)));
    settings.points = {"1", "3"};
    const Report report = check(settings);
    CHECK(report.verdict() == Status::fail);
    return report.run.failure;
  };
  using Values = std::vector<std::string>;
  CHECK(failure([](const auto&) { return Values{"0.5"}; }) == "my_sf returned 1 values for 2 points");
  CHECK(failure([](const auto&) -> Values { throw std::runtime_error("oops"); }) == "my_sf failed: oops");
  CHECK_THROWS_AS(failure([](const auto&) -> Values { throw Stopped("interrupted"); }), Stopped);
}

TEST_CASE("rows in memory are judged, and settings that cannot hold are refused") {
  CheckSettings settings = lomax_sf_check(rows_subject("arrays", {{"1", "0.5"}, {"3", "nan"}}));
  const Report report = check(settings);
  CHECK(report.counts[Status::pass] == 1);
  CHECK(report.worst.at(0).line == 2);
  CHECK(check(lomax_sf_check(rows_subject("arrays", {}))).verdict() == Status::fail);
  settings.points = {"1"};
  CHECK_THROWS_AS(check(settings), InputError);
  CHECK_THROWS_AS(check({}), InputError);
}

TEST_CASE("the shipped tables are wherever the settings say") {
  CheckSettings settings{.subject = file_subject(PARETOSUM_SOURCE_DIR "/data/smoke.csv"), .table = "smoke"};
  CHECK_THROWS_AS(check(settings), InputError);
  settings.shipped_tables = PARETOSUM_SOURCE_DIR "/data";
  CHECK(check(settings).verdict() == Status::pass);
}

}  // namespace
}  // namespace paretosum::gate
