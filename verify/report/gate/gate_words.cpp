#include "report/gate/gate_words.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "batch/auto_points.hpp"
#include "io/cases/law_writing.hpp"

namespace paretosum::report {
namespace {

using gate::Fault;
using gate::Status;

std::string_view fault_words(Fault fault) {
  static constexpr std::array<std::string_view, gate::fault_count> words{"within the tolerance",
                                                                         "beyond the tolerance",
                                                                         "worse than the baseline",
                                                                         "wrongly zero",
                                                                         "wrong in sign",
                                                                         "wrong about infinity",
                                                                         "NaN",
                                                                         "missing",
                                                                         "in conflict"};
  return words.at(static_cast<std::size_t>(fault));
}

std::string share_of_rows(const gate::Report& report, Status status, std::string_view one,
                          std::string_view many) {
  const std::uint64_t count = report.counts[status];
  return fmt::format("{} of {} row{} {}", count, report.counts.rows, report.counts.rows == 1 ? "" : "s",
                     count == 1 ? one : many);
}

std::string failure_sentence(const gate::Report& report) {
  std::string kinds;
  for (std::size_t fault = 0; fault < report.faults.size(); ++fault) {
    if (report.faults[fault] == 0) continue;
    kinds += fmt::format("{}{} {}", kinds.empty() ? "" : ", ", report.faults[fault],
                         fault_words(static_cast<Fault>(fault)));
    if (static_cast<Fault>(fault) == Fault::zero && report.zeros_by_one_ulp > 0)
      kinds += report.zeros_by_one_ulp == report.faults[fault]
                   ? " by only one ulp"
                   : fmt::format(" of which {} by only one ulp", report.zeros_by_one_ulp);
  }
  return fmt::format("{} ({}).", share_of_rows(report, Status::fail, "fails", "fail"), kinds);
}

/// A result can have thousands of digits.
std::string abridged(const std::string& number) {
  constexpr std::size_t longest = 120;
  constexpr std::size_t tail = 40;
  if (number.size() <= longest) return number;
  return number.substr(0, longest - tail) + "..." + number.substr(number.size() - tail);
}

std::string correct_digits(gate::Magnitude relative) {
  if (relative.is_zero()) return "all";
  return fmt::format("{:.1f}", relative.log10 < 0 ? std::floor(-10 * relative.log10) / 10 : 0.0);
}

std::string ulps_text(gate::Magnitude ulps) {
  const bool is_plain = ulps.log10 >= -2 && ulps.log10 < 2.99;
  return is_plain ? fmt::format("{:.3g}", std::pow(10.0, ulps.log10)) : to_string(ulps);
}

std::string outcome_words(const gate::Finding& finding) {
  std::string words(finding.has_failed() || finding.status == Status::pass ? fault_words(finding.fault)
                                                                           : name(finding.status));
  if (finding.is_zero_by_one_ulp()) words += ", though by only one ulp";
  if (finding.status == Status::known) words = "known failure, " + words;
  return finding.detail.empty() ? words : words + "; " + finding.detail;
}

}  // namespace

std::string_view verdict_word(const gate::Report& report) {
  switch (report.verdict()) {
    case Status::pass:
      return "PASS";
    case Status::undecided:
      return "UNDECIDED";
    case Status::uncertified:
      return "UNCERTIFIED";
    default:
      return "FAIL";
  }
}

std::string verdict_sentence(const gate::Report& report) {
  const gate::StatusCounts& counts = report.counts;
  if (!report.run.failure.empty()) return report.run.failure + ".";
  if (counts.rows == 0) return "there are no results to check.";
  std::string text;
  const auto add = [&text](const std::string& sentence) { text += (text.empty() ? "" : " ") + sentence; };
  if (counts[Status::fail] > 0) add(failure_sentence(report));
  if (counts[Status::uncertified] > 0) {
    add(share_of_rows(report, Status::uncertified, "has", "have") + " no certified reference.");
  }
  if (counts[Status::undecided] > 0) {
    add(share_of_rows(report, Status::undecided, "is", "are") +
        " undecided: the reference has too few digits to tell.");
  }
  if (text.empty()) add(share_of_rows(report, Status::pass, "is", "are") + " within the tolerance.");
  if (counts[Status::known] > 0) {
    add(share_of_rows(report, Status::known, "is a known failure", "are known failures") +
        ", no worse than the baseline allows.");
  }
  return text;
}

std::vector<std::pair<std::string, std::string>> check_facts(const gate::Report& report) {
  std::vector<std::pair<std::string, std::string>> facts{
      {"Results", fmt::format("{} (ulps of {})", report.results, report.format.name)},
      {"Reference", report.reference},
      {"Tolerance", report.tolerance}};
  constexpr std::size_t most_laws_named = 10;
  for (std::size_t i = 0; i < std::min(report.laws.size(), most_laws_named); ++i) {
    const io::Case& law = report.laws[i];
    facts.emplace_back(report.law_count == 1 ? "Law" : fmt::format("Law {} of {}", i + 1, report.law_count),
                       fmt::format("{} ({} inputs)", io::law_sentence(*law.law_text), name(law.inputs)));
  }
  for (const io::Reading& reading : report.readings)
    facts.emplace_back("Columns", io::in_words(reading).front());
  if (const auto& largest = report.largest_relative) {
    facts.emplace_back("Largest error", fmt::format("{} relative, {}", to_string(largest->errors.relative),
                                                    point_words(*largest)));
  }
  return facts;
}

std::string region_words(const std::optional<gate::Region>& region) {
  std::string words(region ? name(*region) : "not measured");
  std::replace(words.begin(), words.end(), '-', ' ');
  return words;
}

std::vector<std::vector<std::string>> region_table(const gate::Report& report) {
  std::vector<std::vector<std::string>> rows{{"quantity", "region", "rows", "passed", "worst ulps",
                                              "worst relative", "absolute", "digits", "median ulps",
                                              "median relative"}};
  for (const gate::GroupSummary& group : report.groups) {
    std::vector<std::string> row{std::string(name(group.quantity)), region_words(group.region),
                                 std::to_string(group.counts.rows),
                                 std::to_string(group.counts[Status::pass])};
    if (group.region) {
      row.insert(row.end(), {ulps_text(group.worst.ulps), to_string(group.worst.relative),
                             to_string(group.worst.absolute), correct_digits(group.worst.relative),
                             ulps_text(group.median.ulps), to_string(group.median.relative)});
    }
    row.resize(rows.front().size(), "-");
    rows.push_back(std::move(row));
  }
  return rows;
}

std::string point_words(const gate::Finding& finding) {
  if (is_moment(finding.where.quantity)) return std::string(name(finding.where.quantity));
  return fmt::format("{} at x = {}", name(finding.where.quantity), abridged(finding.where.x_text));
}

std::string eval_command_line(const gate::Finding& finding) {
  const io::Case& where = finding.where;
  return io::eval_command(*where.law_text, where.quantity, where.x_text,
                          {where.inputs, std::max(finding.digits_to_show, 30)});
}

std::string finding_text(const gate::Finding& finding, std::string_view indent) {
  std::string place = finding.region ? region_words(finding.region) : "";
  if (finding.line != 0) place += fmt::format("{}line {}", place.empty() ? "" : ", ", finding.line);
  std::string text = fmt::format("{}{}: {}\n", point_words(finding), place.empty() ? "" : " (" + place + ")",
                                 outcome_words(finding));
  if (!finding.value.empty()) text += fmt::format("{}result {}\n", indent, abridged(finding.value));
  if (!finding.truth.empty()) text += fmt::format("{}true   {}\n", indent, abridged(finding.truth));
  if (finding.region && finding.errors.ulps.is_finite()) {
    const gate::Errors& errors = finding.errors;
    text +=
        fmt::format("{}error  {}{} ulps, {} relative, {} absolute; correct digits: {}\n", indent,
                    errors.are_loose ? "at most " : "", ulps_text(errors.ulps), to_string(errors.relative),
                    to_string(errors.absolute), correct_digits(errors.relative));
  }
  return fmt::format("{}{}{}\n", text, indent, eval_command_line(finding));
}

std::string known_failures_heading(const gate::Report& report) {
  const bool all = report.known_failures.size() == report.known_failure_count;
  return "Known failures with a NaN or infinite error" +
         (all ? "" : fmt::format(" ({} of {})", report.known_failures.size(), report.known_failure_count));
}

}  // namespace paretosum::report
