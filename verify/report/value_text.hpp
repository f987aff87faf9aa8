#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "paretosum/enclosure.hpp"

namespace paretosum::report {

/// Of `inversion`, `convolution`, `step-check`, `total-check` and `closed-form`.
std::vector<std::string_view> method_names(const Certificate& certificate);

/// Lines whose cells are padded into columns.
std::string aligned_columns(const std::vector<std::vector<std::string>>& lines);

/// Broken at spaces into lines that fit a terminal, with a final line end.
std::string wrapped_paragraph(std::string_view text);

}  // namespace paretosum::report
