#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace paretosum::report {

/// What XML and HTML need escaped. The ampersand is first, since each entity holds one.
inline constexpr std::array<std::pair<std::string_view, std::string_view>, 5> markup_entities{
    {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}}};

/// The pieces between the separators, empty ones included.
std::vector<std::string> split_at(char separator, std::string_view text);

/// Lines whose cells are padded into columns.
std::string aligned_columns(const std::vector<std::vector<std::string>>& lines);
/// The same in two passes, for lines that are not all in memory.
void widen_columns(std::vector<std::size_t>& widths, const std::vector<std::string>& cells);
std::string aligned_line(const std::vector<std::size_t>& widths, const std::vector<std::string>& cells);

/// Broken at spaces into lines that fit, with a final line end.
std::string wrapped_paragraph(std::string_view text, std::size_t width = 100);

}  // namespace paretosum::report
