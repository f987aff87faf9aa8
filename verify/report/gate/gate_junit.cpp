#include <fmt/core.h>

#include "report/gate/gate_report.hpp"
#include "report/gate/gate_words.hpp"

namespace paretosum::report {
namespace {

class JunitSuite {
 public:
  explicit JunitSuite(const JunitHeading& heading) : heading_(heading) {}

  /// `details` matter only where `status` is not a pass.
  void add(std::string_view group, std::string_view title, gate::Status status, std::string_view message,
           std::string_view details) {
    ++tests_;
    cases_ += fmt::format(R"(    <testcase classname="{}.{}" name="{}" time="{:.3f}")",
                          escape_markup(heading_.name.empty() ? "paretosum" : heading_.name), group, title,
                          tests_ == 1 ? heading_.seconds : 0.0);
    if (status == gate::Status::pass) {
      cases_ += "/>\n";
      return;
    }
    const bool is_known = status == gate::Status::known;
    const bool is_error = status == gate::Status::uncertified;
    ++(is_known ? skipped_ : is_error ? errors_ : failures_);
    const std::string_view element = is_known ? "skipped" : is_error ? "error" : "failure";
    cases_ += fmt::format(">\n      <{0} message=\"{1}\">{2}</{0}>\n    </testcase>\n", element,
                          escape_markup(message), escape_markup(details));
  }

  [[nodiscard]] std::string xml(std::string_view output) const {
    const std::string totals =
        fmt::format(R"(name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                    escape_markup(heading_.name.empty() ? "paretosum check" : heading_.name), tests_,
                    failures_, errors_, heading_.seconds);
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0} skipped=\"{1}\">\n{2}"
        "    <system-out>{3}</system-out>\n  </testsuite>\n</testsuites>\n",
        totals, skipped_, cases_, escape_markup(output));
  }

 private:
  const JunitHeading& heading_;
  std::string cases_;
  int tests_ = 0, failures_ = 0, errors_ = 0, skipped_ = 0;
};

}  // namespace

std::string error_junit(std::string_view message, const JunitHeading& heading) {
  JunitSuite suite(heading);
  suite.add("check", "verdict", gate::Status::uncertified, message, message);
  return suite.xml(message);
}

std::string gate_junit(const gate::Report& report, const JunitHeading& heading) {
  const std::string text = gate_text(report);
  JunitSuite suite(heading);
  suite.add("check", "verdict", report.verdict(), verdict_sentence(report), text);
  for (const gate::GroupSummary& group : report.groups) {
    std::string details;
    for (const gate::Finding& finding : group.examples) details += finding_text(finding, "  ");
    const std::string message = fmt::format(
        "{} of {} rows do not pass", group.counts.rows - group.counts[gate::Status::pass], group.counts.rows);
    suite.add(name(group.quantity), region_words(group.region),
              group.examples.empty() ? gate::Status::pass : group.examples.front().status, message, details);
  }
  return suite.xml(text);
}

}  // namespace paretosum::report
