#include "gate/summary/tally.hpp"

#include <doctest/doctest.h>

#include "cases.hpp"
#include "gate/summary/error_series.hpp"

namespace paretosum::gate {
namespace {

TEST_CASE("the median is within a percent, and NaN is the worst error") {
  Histogram sizes;
  for (int i = 1; i <= 10'001; ++i) sizes.add({std::log10(i)});
  CHECK(std::pow(10.0, sizes.median().log10) >= 5000.999);
  CHECK(std::pow(10.0, sizes.median().log10) <= 5001 * 1.01);
  CHECK(to_string(sizes.largest(), 5) == "1.0001e+04");
  sizes.add(Magnitude::not_a_number());
  sizes.add(Magnitude::infinite());
  CHECK(to_string(sizes.largest()) == "nan");
}

TEST_CASE("a report without rows does not pass, and neither does one with an open row") {
  Report report;
  CHECK(report.verdict() == Status::fail);
  for (const Status status :
       {Status::pass, Status::known, Status::undecided, Status::uncertified, Status::fail}) {
    report.counts.add(status);
    CHECK(report.verdict() == (status == Status::known ? Status::pass : status));
  }
}

TEST_CASE("thinning a long series keeps its one failure and its one NaN") {
  Report report;
  SeriesCollector collector(report);
  const io::Case where = cdf_case("unbounded,1,1,1,0,inf", "1");
  for (int i = 0; i < 50'000; ++i) {
    Finding finding{.where = where, .series = "one", .region = Region::body};
    finding.x_estimate = i;
    finding.errors =
        Errors::all(i == 31'001 ? Magnitude::not_a_number() : Magnitude{i == 31'000 ? -3.0 : -16.0});
    finding.status = i == 31'000 || i == 31'001 ? Status::fail : Status::pass;
    collector.add(finding);
  }
  batch::EvaluatorCache evaluators;
  collector.finish(evaluators, {});
  REQUIRE(report.series.size() == 1);
  const std::vector<ErrorSeries::Dot>& dots = report.series[0].dots;
  CHECK(dots.size() < 300);
  CHECK(dots.back().x == 49'999);
  CHECK(std::count_if(dots.begin(), dots.end(), [](const auto& dot) { return dot.status == Status::fail; }) ==
        2);
  // The cdf x / (1 + x) has the condition number 1 / (1 + x).
  const ErrorSeries::Level level = report.series[0].envelope.at(1);
  CHECK(std::pow(10.0, level.relative.log10 + 53 * std::log10(2.0)) * (1 + level.x) ==
        doctest::Approx(1).epsilon(1e-4));
}

}  // namespace
}  // namespace paretosum::gate
