#include "io/json/json_scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "io/text/ascii.hpp"
#include "io/text/limits.hpp"
#include "io/text/lines.hpp"
#include "io/text/number_cell.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

/// Whether the rest of this line is a comment, or the fence of a block in Markdown.
bool starts_remark(std::string_view text) {
  return text.starts_with("//") || text.starts_with("# ") || text.starts_with("```");
}

std::string_view from_next_token(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    if (!starts_remark(text)) return text;
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
  }
}

}  // namespace

bool starts_as_json(TextInput& input) {
  constexpr std::size_t enough = 4096;
  const std::string_view text = from_next_token(input.peek(enough).substr(0, enough));
  if (!text.starts_with('[') || starts_as_printed_by_r(text)) return text.starts_with('{');
  const std::string_view inside = from_next_token(text.substr(1));
  const std::string_view item = inside.substr(0, inside.find_first_of(" \t\r\n,]"));
  return item.empty() || item.find_first_of("{[\"") == 0 || looks_like_number(item);
}

void JsonScanner::advance(std::size_t count) {
  input_.skip(count);
  column_ += count;
}

char JsonScanner::peek() {
  bool in_remark = false;
  for (std::string_view text = input_.peek(); !text.empty(); text = input_.peek()) {
    const char c = text.front();
    if (c == '\0') fail_at(place(), "there is a zero byte, so this is not text");
    if (!in_remark && (c == '/' || c == '#' || c == '`') && starts_remark(input_.peek(3))) {
      in_remark = true;
      remarks_ += line_ != last_token_line_ ? 1 : 0;
    }
    if (!in_remark && !is_blank(c) && c != '\n' && c != '\r' && c != '\x1A') {
      last_token_line_ = line_;
      return c;
    }
    const bool ends_line = c == '\n' || (c == '\r' && !input_.peek(2).starts_with("\r\n"));
    advance(1);
    if (ends_line) {
      ++line_;
      column_ = 1;
      in_remark = false;
    }
  }
  return '\0';
}

void JsonScanner::fail_expected(std::string_view what) {
  constexpr std::size_t shown = 20;
  const std::string_view rest = input_.peek(shown).substr(0, shown);
  fail_at(place(),
          fmt::format("expected {} in JSON, but found {}", what,
                      rest.empty() ? "the end of the file" : quote(rest.substr(0, rest.find('\n', 1)))));
}

void JsonScanner::open() {
  if (at_scalar()) fail_expected("an array or an object");
  if (closers_.size() == max_nesting) {
    fail_at(place(), fmt::format("the JSON is nested deeper than the limit of {} levels", max_nesting));
  }
  closers_ += peek() == '[' ? ']' : '}';
  advance(1);
  first_item_ = true;
}

bool JsonScanner::more() {
  const char closer = closers_.back();
  if (!std::exchange(first_item_, false) && peek() != closer) {
    if (peek() != ',') fail_expected(fmt::format("',' or '{}'", closer));
    advance(1);
  }
  if (peek() != closer) return true;
  advance(1);
  closers_.pop_back();
  return false;
}

void JsonScanner::key(Field& field) {
  if (peek() != '"') fail_expected("a name in double quotes");
  scalar(field);
  if (peek() != ':') fail_expected("':'");
  advance(1);
}

template <class Test>
void JsonScanner::append_until(Test is_end, std::string& text) {
  for (std::string_view piece = input_.peek(); !piece.empty(); piece = input_.peek()) {
    const auto end = std::ranges::find_if(piece, is_end);
    text.append(piece.begin(), end);
    advance(static_cast<std::size_t>(end - piece.begin()));
    if (text.size() > max_line_bytes) {
      fail_at(place(), fmt::format("a value is longer than the limit of {} bytes", max_line_bytes));
    }
    if (end != piece.end()) return;
  }
}

void JsonScanner::scalar(Field& field) {
  field.quoted = peek() == '"';
  field.line = line_;
  field.column = column_;
  field.text.clear();
  if (field.quoted) {
    read_string(field.text);
  } else {
    append_until(
        [](char c) { return std::string_view(",}] \n\r\t:[{\"\0", 12).find(c) != std::string_view::npos; },
        field.text);
    if (field.text.empty()) fail_expected("a number or a string");
  }
  make_plain(field.text);
  if (const std::string_view bare = trim(field.text); bare.size() != field.text.size())
    field.text = std::string(bare);
}

void JsonScanner::read_string(std::string& text) {
  advance(1);
  while (true) {
    append_until([](char c) { return c == '"' || c == '\\' || c == '\n' || c == '\r'; }, text);
    if (!input_.peek().starts_with('\\')) break;
    read_escape(text);
  }
  if (!input_.peek().starts_with('"')) fail_expected("a closing quote");
  advance(1);
}

void JsonScanner::read_escape(std::string& text) {
  constexpr std::string_view letters = "\"\\/bfnrt";
  constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
  constexpr std::size_t length = 6;  // of \u03b1
  const std::string_view escape = input_.peek(length).substr(0, length);
  if (const auto at = escape.size() > 1 ? letters.find(escape[1]) : std::string_view::npos;
      at != std::string_view::npos) {
    text += meanings[at];
    return advance(2);
  }
  unsigned code = 0;
  if (escape.size() < length || escape[1] != 'u' ||
      std::from_chars(&escape[2], escape.data() + length, code, 16).ptr != escape.data() + length) {
    fail_expected("an escape such as \\n or \\u03b1");
  }
  // No name or number needs a surrogate pair.
  if (code >= 0xD800 && code <= 0xDFFF) code = 0xFFFD;
  const auto append = [&](unsigned byte) { text += static_cast<char>(byte); };
  if (code < 0x80) {
    append(code);
  } else {
    if (code >= 0x800) append(0xE0U | (code >> 12U));
    append(code >= 0x800 ? 0x80U | ((code >> 6U) & 0x3FU) : 0xC0U | (code >> 6U));
    append(0x80U | (code & 0x3FU));
  }
  advance(length);
}

void JsonScanner::skip_value(std::string& first_number) {
  const std::size_t depth = closers_.size();
  Field ignored;
  while (true) {
    if (at_scalar()) {
      scalar(ignored);
      if (first_number.empty() && looks_like_number(ignored.text)) first_number = ignored.text;
    } else {
      open();
    }
    while (closers_.size() > depth && !more()) {
    }
    if (closers_.size() == depth) return;
    if (closers_.back() == '}') key(ignored);
  }
}

}  // namespace paretosum::io
