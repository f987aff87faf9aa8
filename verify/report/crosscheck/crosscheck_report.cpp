#include "report/crosscheck/crosscheck_report.hpp"

#include <fmt/core.h>

#include <array>
#include <nlohmann/json.hpp>

#include "io/cases/law_writing.hpp"
#include "report/value_text.hpp"

namespace paretosum::report {
namespace {

using crosscheck::Comparison;
using crosscheck::Crosscheck;
using SimulationOutcome = crosscheck::MonteCarloCheck::Outcome;

std::string agreement_clause(const Crosscheck& result) {
  using enum Comparison::Outcome;
  const std::size_t all = result.comparisons.size(), agreed = result.count(agree);
  if (const std::size_t wrong = result.count(disagree); wrong > 0)
    return fmt::format("inversion and convolution disagree on {} of {} values", wrong, all);
  if (const std::size_t missing = result.count(not_certified); missing > 0)
    return fmt::format("{} of {} values could not be certified by both methods", missing, all);
  if (agreed == all)
    return fmt::format("inversion and convolution agree on all {} values, to {} digits", all, result.digits);
  const char* alone = result.count(total_checked) > 0 ? "inversion ran alone, with only the total check,"
                                                      : "inversion passed the step check";
  if (agreed == 0) return fmt::format("{} on all {} values, to {} digits", alone, all, result.digits);
  return fmt::format("inversion and convolution agree on {} values, to {} digits, and {} on the other {}",
                     agreed, result.digits, alone, all - agreed);
}

std::string_view comparison_outcome_name(Comparison::Outcome outcome) {
  constexpr std::array names{"agree", "step-check", "total-check", "disagree", "not-certified"};
  return names.at(static_cast<std::size_t>(outcome));
}

/// Not the enclosure, whose ends depend on which set-up a thread happened to find ready.
nlohmann::ordered_json method_as_json(const std::optional<Value>& value) {
  return value ? nlohmann::ordered_json(value->decimal) : nullptr;
}

nlohmann::ordered_json comparison_as_json(const Comparison& row) {
  nlohmann::ordered_json json;
  json["region"] = name(row.region);
  json["quantity"] = name(row.quantity);
  json["x"] = to_string(row.x);
  json["outcome"] = comparison_outcome_name(row.outcome);
  json["inversion"] = method_as_json(row.inversion);
  json["convolution"] = method_as_json(row.convolution);
  json["digits"] = row.inversion && row.convolution ? nlohmann::ordered_json(row.digits) : nullptr;
  json["monte_carlo"] = nullptr;
  if (row.estimate) {
    json["monte_carlo"]["estimate"] = row.estimate->value;
    json["monte_carlo"]["digits"] = row.estimate->digits;
    json["monte_carlo"]["within_band"] = row.estimate->within_band;
  }
  if (!row.problem.empty()) json["problem"] = row.problem;
  return json;
}

}  // namespace

std::string_view crosscheck_verdict_word(crosscheck::Verdict verdict) {
  constexpr std::array<std::string_view, 3> words{"AGREE", "DISAGREE", "INCOMPLETE"};
  return words.at(static_cast<std::size_t>(verdict));
}

std::string verdict_sentence(const Crosscheck& result) {
  const SimulationOutcome simulation = result.simulation.outcome;
  if (simulation == SimulationOutcome::skipped)
    return agreement_clause(result) + "; Monte Carlo was left out";
  return agreement_clause(result) +
         (simulation == SimulationOutcome::passed ? "; Monte Carlo passed" : "; Monte Carlo failed");
}

std::vector<std::string> comparison_headings() {
  return {"region", "x", "quantity", "inversion", "convolution", "digits", "Monte Carlo", "digits"};
}

std::vector<std::string> comparison_cells(const Comparison& row) {
  const bool disagrees = row.outcome == Comparison::Outcome::disagree;
  const char* missing = "not certified";
  if (row.outcome == Comparison::Outcome::step_checked) missing = "step check passed";
  if (row.outcome == Comparison::Outcome::total_checked) missing = "total check passed";
  std::string digits = row.inversion && row.convolution ? std::to_string(row.digits) : "-";
  if (disagrees) digits += " DISAGREE";
  std::string estimate = "-", estimate_digits = "-";
  if (row.estimate) {
    estimate = row.estimate->value == 0 ? "0" : fmt::format("{:.3e}", row.estimate->value);
    estimate_digits = fmt::format("{}{}", row.estimate->digits, row.estimate->within_band ? "" : " DISAGREE");
  }
  return {std::string(name(row.region)),
          to_string(row.x),
          std::string(name(row.quantity)),
          row.inversion ? row.inversion->decimal : missing,
          row.convolution ? row.convolution->decimal : missing,
          digits,
          estimate,
          estimate_digits};
}

std::vector<std::string> comparison_problems(const Crosscheck& result) {
  std::vector<std::string> problems;
  for (const Comparison& row : result.comparisons) {
    if (!row.problem.empty())
      problems.push_back(fmt::format("{} at {}: {}", name(row.quantity), to_string(row.x), row.problem));
  }
  return problems;
}

std::string crosscheck_text(const Crosscheck& result) {
  std::vector<std::vector<std::string>> lines{comparison_headings()};
  for (const Comparison& row : result.comparisons) lines.push_back(comparison_cells(row));
  std::string text = io::law_sentence(cells_of(result.law)) + "\n\n" + aligned_columns(lines) + "\n";
  for (const std::string& problem : comparison_problems(result)) text += wrapped_paragraph(problem);
  if (result.simulation.outcome != SimulationOutcome::skipped)
    text += wrapped_paragraph(summary(result.simulation));
  for (const std::string& sentence : result.left_out) text += wrapped_paragraph(sentence);
  return text +
         fmt::format("\n{}: {}.\n", crosscheck_verdict_word(result.verdict()), verdict_sentence(result));
}

std::string crosscheck_json(const Crosscheck& result) {
  constexpr std::array<std::string_view, 3> verdicts{"agree", "disagree", "incomplete"};
  nlohmann::ordered_json json;
  json["format_version"] = 1;
  json["verdict"] = verdicts.at(static_cast<std::size_t>(result.verdict()));
  json["law"] = io::law_json_with_number(cells_of(result.law));
  json["digits"] = result.digits;
  json["rows"] = nlohmann::ordered_json::array();
  for (const Comparison& row : result.comparisons) json["rows"].push_back(comparison_as_json(row));
  json["monte_carlo"] = crosscheck::to_json(result.simulation);
  json["left_out"] = result.left_out;
  return json.dump(2) + "\n";
}

}  // namespace paretosum::report
