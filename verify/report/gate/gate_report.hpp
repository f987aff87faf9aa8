#pragma once

#include <string>

#include "gate/hunt.hpp"
#include "gate/summary/report.hpp"
#include "report/page.hpp"

/// The forms of the accuracy gate's report (docs/reference/gate.md, "Reports").
namespace paretosum::report {

std::string gate_text(const gate::Report& report);
std::string gate_json(const gate::Report& report);
Page gate_page(const gate::Report& report);
/// For a run that ended without a verdict.
Page error_page(std::string_view message);

struct JunitHeading {
  /// Of the suite, and in front of each test's class, by which some services tell tests apart. It may be
  /// empty.
  std::string name{};
  double seconds = 0;
};

std::string gate_junit(const gate::Report& report, const JunitHeading& heading);
/// For a run that ended without a verdict.
std::string error_junit(std::string_view message, const JunitHeading& heading);

/// Of the errors against x, with a caption.
std::pair<Chart, std::string> gate_chart(const gate::ErrorSeries& series);

std::string hunt_text(const gate::Catch& found, const gate::FloatFormat& format);

}  // namespace paretosum::report
