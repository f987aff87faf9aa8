#pragma once

#include "batch/golden_row.hpp"
#include "io/cases/case.hpp"

/// For callers that have not yet moved to batch/golden_row.hpp.
namespace paretosum::table {

inline const std::string golden_header = batch::golden_header(1);

inline void append_law(std::string& out, const io::Case& row) {
  batch::append_law(out, *row.law_text, row.inputs, 1);
  out.pop_back();
}

inline void append_golden_row(std::string& out, const io::Case& row, const Value& value) {
  batch::append_case(out, *row.law_text, row.quantity, row.x_text, row.inputs, 1);
  batch::append_value(out, value);
  out += '\n';
}

}  // namespace paretosum::table
