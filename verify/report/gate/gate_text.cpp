#include <fmt/core.h>

#include "report/gate/gate_report.hpp"
#include "report/gate/gate_words.hpp"
#include "report/value_text.hpp"
#include "system/encoding.hpp"
#include "system/quoting.hpp"

namespace paretosum::report {
namespace {

std::string aligned_regions(const gate::Report& report) {
  const std::vector<std::vector<std::string>> rows = region_table(report);
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    text += fmt::format("{:<{}}  {:<{}}", row[0], widths[0], row[1], widths[1]);
    for (std::size_t i = 2; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += '\n';
  }
  return text;
}

std::string numbered_findings(std::string_view heading, const std::vector<gate::Finding>& findings) {
  if (findings.empty()) return "";
  std::string text = fmt::format("\n{}:\n", heading);
  for (std::size_t i = 0; i < findings.size(); ++i) {
    text += fmt::format("{:>3}. {}", i + 1, finding_text(findings[i], "     "));
  }
  return text;
}

std::string command_errors(const gate::RunOutcome& run) {
  if (run.errors.empty()) return "";
  std::string lines = "\n" + run.errors.substr(0, run.errors.size() - (run.errors.ends_with('\n') ? 1 : 0));
  io::replace_all(lines, "\n", "\n  | ");
  return "\nThe command's standard error:" + lines + "\n";
}

/// CI services obey a line of a log that starts with `::`, even after spaces, or that holds `##[` or
/// `##vso[`.
std::string inert(std::string_view report) {
  std::string text = io::printable(report);
  for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n', end + 1)) {
    const std::size_t start = std::min(text.find_first_not_of(" \t", end + 1), text.size());
    if (text.compare(start, 2, "::") == 0) text.insert(start, "| ");
  }
  io::replace_all(text, "##[", "## [");
  io::replace_all(text, "##vso[", "## vso[");
  return text;
}

}  // namespace

std::string gate_text(const gate::Report& report) {
  std::string text = fmt::format("{}: {}\n\n", verdict_word(report), verdict_sentence(report));
  for (const auto& [label, value] : check_facts(report))
    text += fmt::format("{:<14} {}\n", label + ":", value);
  if (!report.groups.empty()) text += "\n" + aligned_regions(report);
  text += numbered_findings("Worst rows", report.worst);
  text += numbered_findings(known_failures_heading(report), report.known_failures);
  if (report.verdict() != gate::Status::pass) text += command_errors(report.run);
  if (!report.diagnoses.empty() || !report.notes.empty()) text += '\n';
  for (const gate::Diagnosis& diagnosis : report.diagnoses)
    text += wrapped_paragraph("Likely cause: " + diagnosis.text);
  for (const std::string& note : report.notes) text += wrapped_paragraph("Note: " + note);
  return inert(text);
}

std::string hunt_text(const gate::Catch& found, const gate::FloatFormat& format) {
  constexpr std::size_t most_listed = 3;
  std::string text = fmt::format("tried {} points in {} runs; {} fail (ulps are those of {}).\n", found.tried,
                                 found.runs, found.failed, format.name);
  if (found.uncertified > 0) text += fmt::format("{} have no certified reference.\n", found.uncertified);
  const auto listed = static_cast<long>(std::min(found.worst.size(), most_listed));
  text += numbered_findings("Worst points", {found.worst.begin(), found.worst.begin() + listed});
  if (!found.run.failure.empty()) text += "\nFAIL: " + found.run.failure + ".\n" + command_errors(found.run);
  text.pop_back();
  return inert(text);
}

}  // namespace paretosum::report
