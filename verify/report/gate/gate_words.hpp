#pragma once

#include <string>
#include <utility>
#include <vector>

#include "gate/summary/report.hpp"

/// The phrases that the forms of the gate's report share.
namespace paretosum::report {

/// `PASS`, `FAIL`, `UNDECIDED` or `UNCERTIFIED`.
std::string_view verdict_word(const gate::Report& report);
/// To follow that word: `5 of 7 rows fail: 4 beyond the tolerance, 1 NaN.`
std::string verdict_sentence(const gate::Report& report);
/// What was checked and how, as names and values.
std::vector<std::pair<std::string, std::string>> check_facts(const gate::Report& report);

/// `left tail`, or `not measured`.
std::string region_words(const std::optional<gate::Region>& region);
/// The table by quantity and region, headings first. Its first two columns are words.
std::vector<std::vector<std::string>> region_table(const gate::Report& report);

/// `cdf at x = 0.5`
std::string point_words(const gate::Finding& finding);
/// The command that prints the row's true value.
std::string eval_command_line(const gate::Finding& finding);
/// A few lines on one row. All but the first start with `indent`.
std::string finding_text(const gate::Finding& finding, std::string_view indent);
std::string known_failures_heading(const gate::Report& report);

}  // namespace paretosum::report
