#include "io/text/writing.hpp"

#include <algorithm>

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

}  // namespace paretosum::io
