#include <fmt/core.h>

#include "report/gate/gate_report.hpp"
#include "report/gate/gate_words.hpp"

namespace paretosum::report {
namespace {

Verdict page_verdict(gate::Status status) {
  if (status == gate::Status::pass) return Verdict::passed;
  return status == gate::Status::fail ? Verdict::failed : Verdict::undecided;
}

void add_error_charts(Page& page, const gate::Report& report) {
  if (report.series.empty()) return;
  page.heading("Error against x");
  if (report.series.size() < report.series_count) {
    page.paragraph(fmt::format("The {} worst of {} combinations of a law and a quantity.",
                               report.series.size(), report.series_count));
  }
  for (const gate::ErrorSeries& series : report.series) {
    const auto [chart, caption] = gate_chart(series);
    page.chart(chart, caption);
  }
}

void add_region_table(Page& page, const gate::Report& report) {
  if (report.groups.empty()) return;
  const std::vector<std::vector<std::string>> cells = region_table(report);
  std::vector<Column> columns;
  for (const std::string& heading : cells.front()) {
    columns.push_back({heading, columns.size() < 2 ? Column::Kind::text : Column::Kind::number});
  }
  std::vector<Row> rows;
  for (const gate::GroupSummary& group : report.groups) {
    rows.push_back({cells[rows.size() + 1], group.counts[gate::Status::fail] > 0});
  }
  page.heading("By quantity and region");
  page.table(columns, rows);
}

void add_listed_rows(Page& page, std::string_view heading, const std::vector<gate::Finding>& findings) {
  if (findings.empty()) return;
  page.heading(heading);
  for (const gate::Finding& finding : findings) page.code(finding_text(finding, ""));
}

}  // namespace

Page error_page(std::string_view message) {
  Page page("paretosum check");
  page.verdict(Verdict::undecided, "ERROR", message);
  return page;
}

Page gate_page(const gate::Report& report) {
  Page page("paretosum check");
  page.verdict(page_verdict(report.verdict()), verdict_word(report), verdict_sentence(report));
  for (const gate::Diagnosis& diagnosis : report.diagnoses) page.paragraph("Likely cause: " + diagnosis.text);
  page.facts(check_facts(report));
  for (const std::string& note : report.notes) page.paragraph(note);
  if (report.verdict() != gate::Status::pass && !report.run.errors.empty()) {
    page.heading("The command's standard error");
    page.code(report.run.errors);
  }
  add_error_charts(page, report);
  add_region_table(page, report);
  add_listed_rows(page, "Worst rows", report.worst);
  add_listed_rows(page, known_failures_heading(report), report.known_failures);
  return page;
}

}  // namespace paretosum::report
