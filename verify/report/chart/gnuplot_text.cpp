#include "report/chart/gnuplot_text.hpp"

#include <fmt/core.h>

#include "report/value_text.hpp"
#include "system/encoding.hpp"
#include "system/quoting.hpp"

namespace paretosum::report {

std::string stand_in(char c) {
  return {'\xEE', static_cast<char>(0x80 + c / 64), static_cast<char>(0x80 + c % 64)};
}

// Only letters and spaces stand for themselves; gnuplot reads octal escapes after all its substitutions.
std::string gnuplot_string(std::string_view raw, bool for_svg) {
  std::string text = io::printable(raw);
  if (for_svg) {
    for (const char c : std::string_view("&<>\"'\\")) io::replace_all(text, {&c, 1}, stand_in(c));
  }
  std::string result = "\"";
  for (const char c : text) {
    const bool plain = c == ' ' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    result += plain ? std::string(1, c) : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return result + "\"";
}

std::string with_markup_restored(std::string svg) {
  for (const auto& [character, entity] : markup_entities)
    io::replace_all(svg, stand_in(character[0]), entity);
  for (const char c : {'\\', '%'}) io::replace_all(svg, stand_in(c), {&c, 1});
  return svg;
}

std::string broken_title(std::string title, std::size_t room) {
  for (std::size_t start = 0; title.size() > start + room; ++start) {
    std::size_t cut = title.rfind(", ", start + room) + 1;  // best between two parameters
    if (cut <= start) cut = title.find(' ', start + room - 10);
    if (cut == std::string::npos) break;
    title[start = cut] = '\n';
  }
  return title;
}

}  // namespace paretosum::report
