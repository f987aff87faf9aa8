#include "report/value_text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace paretosum::report {

std::vector<std::string_view> method_names(const Certificate& certificate) {
  std::vector<std::string_view> names;
  if (certificate.inversion) names.emplace_back("inversion");
  if (certificate.convolution) names.emplace_back("convolution");
  if (certificate.step_check) names.emplace_back("step-check");
  if (certificate.total_check) names.emplace_back("total-check");
  if (certificate.closed_form) names.emplace_back("closed-form");
  return names;
}

std::string aligned_columns(const std::vector<std::vector<std::string>>& lines) {
  std::vector<std::size_t> widths;
  for (const auto& cells : lines) {
    widths.resize(std::max(widths.size(), cells.size()));
    for (std::size_t i = 0; i < cells.size(); ++i) widths[i] = std::max(widths[i], cells[i].size());
  }
  std::string text;
  for (const auto& cells : lines) {
    std::string line;
    for (std::size_t i = 0; i < cells.size(); ++i) line += fmt::format("{:<{}}", cells[i], widths[i] + 2);
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

std::string wrapped_paragraph(std::string_view text) {
  constexpr std::size_t width = 100;
  const std::size_t cut = text.size() > width ? text.rfind(' ', width) : std::string_view::npos;
  const std::string line = std::string(text.substr(0, cut)) + "\n";
  return cut == std::string_view::npos ? line : line + wrapped_paragraph(text.substr(cut + 1));
}

}  // namespace paretosum::report
