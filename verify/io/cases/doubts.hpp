#pragma once

#include "io/cases/layout.hpp"

// Refuses a row where passing over one of its columns could make us check something that the user did not
// mean.
namespace paretosum::io {

/// Throws InputError if a column that may hold the results has another number than the values that we read.
/// `quantity` is the row's, if the file is not wide and we know it. A column of another quantity gets a note.
void check_rivals(const Record& record, const Layout& layout, std::optional<Quantity> quantity,
                  Reading& reading);

/// Throws InputError if a column that may hold a parameter has a number, and that parameter is given nowhere
/// else; or if `limit` stands beside a deductible. Where it is given, adds a note.
void check_suspects(const Record& record, const Layout& layout, const Row& row, const ReadOptions& options,
                    Reading& reading);

}  // namespace paretosum::io
