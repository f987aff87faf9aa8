#include "io/text/writing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/ascii.hpp"
#include "io/text/encoding.hpp"
#include "io/text/number_cell.hpp"

namespace paretosum::io {
namespace {

bool is_control(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7F; }

bool would_run_as_formula(std::string_view text) {
  if (text.empty() || std::string_view("=@+-\t\r").find(text.front()) == std::string_view::npos) return false;
  Cell cell;
  return !read_number(text, '.', cell) || cell.kind != Cell::Kind::number;
}

}  // namespace

void append_csv_field(std::string& out, std::string_view text) {
  const bool needs_quotes =
      std::ranges::any_of(text, [](char c) { return c == ',' || c == '"' || c == ';' || is_control(c); });
  if (needs_quotes) out += '"';
  if (would_run_as_formula(text)) out += '\'';
  if (!needs_quotes) {
    out += text;
    return;
  }
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

void append_csv_row(std::string& out, std::initializer_list<std::string_view> fields) {
  bool first = true;
  for (const std::string_view field : fields) {
    if (!first) out += ',';
    append_csv_field(out, field);
    first = false;
  }
  out += '\n';
}

std::string json_string(std::string_view text) {
  std::string out = "\"";
  for (const char c : to_utf8(text)) {
    if (is_control(c)) {
      out += c == '\n' ? "\\n" : fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      if (c == '"' || c == '\\') out += '\\';
      out += c;
    }
  }
  return out += '"';
}

std::string shell_word(std::string_view text) {
  const auto is_harmless = [](char c) {
    return is_digit(c) || (to_lower(c) >= 'a' && to_lower(c) <= 'z') ||
           std::string_view("+-./:,_@%").find(c) != std::string_view::npos;
  };
  std::string word(text);
  if (!text.empty() && std::ranges::all_of(text, is_harmless)) return word;
  replace_all(word, "'", "'\\''");
  return fmt::format("'{}'", word);
}

std::string printable(std::string_view text) {
  std::string out;
  for (const char c : to_utf8(text)) {
    const auto byte = static_cast<unsigned char>(c);
    // U+0080 to U+009F are control characters too.
    const bool high_control = out.ends_with('\xC2') && byte < 0xA0;
    if (high_control) out.pop_back();
    if (high_control || (is_control(c) && c != '\n' && c != '\t')) {
      out += fmt::format("\\x{:02x}", byte);
    } else {
      out += c;
    }
  }
  // XML allows neither of these.
  replace_all(out, "\xEF\xBF\xBE", "\uFFFD");
  replace_all(out, "\xEF\xBF\xBF", "\uFFFD");
  return out;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string shown = printable(text);
  replace_all(shown, "\n", "\\n");
  if (shown.size() > longest) {
    std::size_t end = longest;
    while ((static_cast<unsigned char>(shown[end]) & 0xC0U) == 0x80) --end;
    shown.resize(end);
    shown += "...";
  }
  return fmt::format("'{}'", shown);
}

}  // namespace paretosum::io
