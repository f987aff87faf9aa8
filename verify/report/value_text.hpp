#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "paretosum/enclosure.hpp"
#include "paretosum/law.hpp"

namespace paretosum::report {

/// `censored, n = 10, alpha = 0.9, beta = 1, mu = 0, tau = 10`.
std::string law_sentence(const Law& law);

/// The six parameters. Those that are not whole numbers by nature are exact strings.
nlohmann::ordered_json law_as_json(const Law& law);

/// Of `inversion`, `convolution`, `step-check` and `closed-form`.
std::vector<std::string_view> method_names(const Certificate& certificate);

/// Lines whose cells are padded into columns.
std::string aligned_columns(const std::vector<std::vector<std::string>>& lines);

/// Broken at spaces into lines that fit a terminal, with a final line end.
std::string wrapped_paragraph(std::string_view text);

}  // namespace paretosum::report
