#pragma once

#include <string>
#include <string_view>

#include "io/cases/case.hpp"
#include "paretosum/evaluator.hpp"

namespace paretosum::table {

inline constexpr std::string_view golden_header =
    "model,n,alpha,beta,mu,tau,quantity,x,inputs,value,binary64\n";

/// Appends `model,n,alpha,beta,mu,tau`. Numbers stay as written, except that a binary64 input is spelled
/// anew where pandas or R would read another double.
void append_law(std::string& out, const io::Case& row);

/// Appends the nine cells from `model` to `inputs`, which decide the value.
void append_case(std::string& out, const io::Case& row);

/// Appends `value,binary64`.
void append_value(std::string& out, const Value& value);

/// Appends a whole line of a golden table.
void append_golden_row(std::string& out, const io::Case& row, const Value& value);

}  // namespace paretosum::table
