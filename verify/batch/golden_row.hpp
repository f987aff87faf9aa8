#pragma once

#include <string>
#include <string_view>

#include "paretosum/evaluator.hpp"
#include "paretosum/parameters.hpp"

/// The lines of a golden table. `format` says which parameters have a column: LawCells::format is the first
/// that can hold a law.
namespace paretosum::batch {

int newest_format();

/// `model,n,...,quantity,x,inputs`, without a line end.
std::string case_header(int format);
/// The whole first line of a table.
std::string golden_header(int format);

/// Appends a cell and a comma for each stored parameter. Numbers stay as written, except that a binary64
/// input is spelled anew where pandas or R would read another double. Other forms are converted. Where that
/// gives a number that is no double, the result is Inputs::exact: it says how the cells are to be read.
Inputs append_law(std::string& out, const LawCells& law, Inputs inputs, int format);

/// Appends the cells from `model` to `inputs`, which decide the value. A moment's x is empty.
void append_case(std::string& out, const LawCells& law, Quantity quantity, const std::string& x,
                 Inputs inputs, int format);

/// Appends `,value,binary64`.
void append_value(std::string& out, const Value& value);

/// Removes the first cell from a line that we wrote ourselves, which has no quotes, and returns it.
std::string_view take_cell(std::string_view& line);
/// Likewise for all that append_law wrote.
LawCells take_law(std::string_view& line, int format);

}  // namespace paretosum::batch
