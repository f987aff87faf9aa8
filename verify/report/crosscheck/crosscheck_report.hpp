#pragma once

#include <string>

#include "crosscheck/crosscheck.hpp"
#include "report/page.hpp"

namespace paretosum::report {

/// What agreed, or what did not.
std::string verdict_sentence(const crosscheck::Crosscheck& result);

std::string crosscheck_text(const crosscheck::Crosscheck& result);
/// It holds no timings: the same law and settings give the same bytes.
std::string crosscheck_json(const crosscheck::Crosscheck& result);
Page crosscheck_page(const crosscheck::Crosscheck& result);

// What the text and the page share.
std::string_view crosscheck_verdict_word(crosscheck::Verdict verdict);
std::vector<std::string> comparison_headings();
std::vector<std::string> comparison_cells(const crosscheck::Comparison& row);
/// Each row's problem, as a sentence that names the row.
std::vector<std::string> comparison_problems(const crosscheck::Crosscheck& result);

}  // namespace paretosum::report
