#include "report/value_text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace paretosum::report {

std::vector<std::string> split_at(char separator, std::string_view text) {
  std::vector<std::string> pieces(1);
  for (const char c : text) c == separator ? pieces.emplace_back() : pieces.back() += c;
  return pieces;
}

void widen_columns(std::vector<std::size_t>& widths, const std::vector<std::string>& cells) {
  widths.resize(std::max(widths.size(), cells.size()));
  for (std::size_t i = 0; i < cells.size(); ++i) widths[i] = std::max(widths[i], cells[i].size());
}

std::string aligned_line(const std::vector<std::size_t>& widths, const std::vector<std::string>& cells) {
  std::string line;
  for (std::size_t i = 0; i < cells.size(); ++i) line += fmt::format("{:<{}}", cells[i], widths[i] + 2);
  return line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
}

std::string aligned_columns(const std::vector<std::vector<std::string>>& lines) {
  std::vector<std::size_t> widths;
  for (const auto& cells : lines) widen_columns(widths, cells);
  std::string text;
  for (const auto& cells : lines) text += aligned_line(widths, cells);
  return text;
}

std::string wrapped_paragraph(std::string_view text, std::size_t width) {
  const std::size_t cut = text.size() > width ? text.rfind(' ', width) : std::string_view::npos;
  const std::string line = std::string(text.substr(0, cut)) + "\n";
  return cut == std::string_view::npos ? line : line + wrapped_paragraph(text.substr(cut + 1), width);
}

}  // namespace paretosum::report
