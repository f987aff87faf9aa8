#include "io/text/lines.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/ascii.hpp"
#include "io/text/limits.hpp"

namespace paretosum::io {
namespace {

std::string_view take_until(std::string_view& rest, char delimiter) {
  const std::size_t length =
      delimiter == ' ' ? static_cast<std::size_t>(std::ranges::find_if(rest, is_blank) - rest.begin())
                       : std::min(rest.find(delimiter), rest.size());
  const std::string_view taken = rest.substr(0, length);
  rest.remove_prefix(length);
  return taken;
}

/// `rest` starts after an opening quote. False if nothing closes it.
bool take_quoted(std::string_view& rest, std::string& text) {
  for (auto end = rest.find('"'); end != std::string_view::npos; end = rest.find('"')) {
    text += rest.substr(0, end);
    rest.remove_prefix(end + 1);
    if (!rest.starts_with('"')) return true;
    text += '"';
    rest.remove_prefix(1);
  }
  return false;
}

/// Spreadsheets mark a number as text by ="0.5" or '0.5.
std::string_view without_text_marks(std::string_view text) {
  if (text.size() >= 3 && text.starts_with("=\"") && text.ends_with('"'))
    return text.substr(2, text.size() - 3);
  if (!text.starts_with('\'')) return text;
  text.remove_prefix(1);
  if (text.ends_with('\'')) text.remove_suffix(1);
  return text;
}

bool take_field(std::string_view& rest, char delimiter, Field& field) {
  while (!rest.empty() && is_blank(rest.front()) && rest.front() != delimiter) rest.remove_prefix(1);
  field.quoted = rest.starts_with('"');
  if (!field.quoted) {
    field.text = without_text_marks(trim(take_until(rest, delimiter)));
    return true;
  }
  rest.remove_prefix(1);
  field.text.clear();
  if (!take_quoted(rest, field.text)) return false;
  // Keeping the quote stops "1"5 from passing for 15.
  const std::string_view stray = trim(take_until(rest, delimiter));
  if (!stray.empty()) field.text.append("\"").append(stray);
  const std::string_view bare = without_text_marks(trim(field.text));
  if (bare.size() != field.text.size()) field.text = std::string(bare);
  return true;
}

}  // namespace

bool Lines::read(Line& line) {
  line.text.clear();
  line.number = count_ + 1;
  std::string_view piece = input_.peek();
  if (piece.empty()) return false;
  ++count_;
  for (; !piece.empty(); piece = input_.peek()) {
    const auto end = std::ranges::find_if(piece, [](char c) { return c == '\n' || c == '\r' || c == '\0'; });
    line.text.append(piece.begin(), end);
    input_.skip(static_cast<std::size_t>(end - piece.begin()));
    if (line.text.size() > max_line_bytes) {
      fail_at({file_, count_}, fmt::format("the line is longer than the limit of {} bytes", max_line_bytes));
    }
    if (end == piece.end()) continue;
    if (*end == '\0')
      fail_at({file_, count_}, "there is a zero byte, so this is not text; save it as CSV or JSON");
    const std::size_t ending = *end == '\r' && input_.peek(2).starts_with("\r\n") ? 2 : 1;
    input_.skip(ending);
    break;
  }
  // DOS programs end a file with Ctrl-Z.
  if (line.text.ends_with('\x1A')) line.text.pop_back();
  make_plain(line.text);
  return true;
}

bool Lines::next(Line& line) {
  if (ahead_.empty()) return read(line);
  line = std::move(ahead_.front());
  ahead_.pop_front();
  return true;
}

const std::deque<Line>& Lines::ahead() {
  std::size_t bytes = 0;
  for (const Line& held : ahead_) bytes += held.text.size();
  for (Line line; ahead_.size() < look_ahead_rows && bytes < look_ahead_bytes && read(line);) {
    bytes += line.text.size();
    ahead_.push_back(line);
  }
  return ahead_;
}

bool split(const Line& line, char delimiter, std::vector<Field>& fields) {
  std::string_view rest = line.text;
  std::size_t count = 0;
  bool closed = true;
  while (count <= max_columns) {
    if (delimiter == ' ') rest = trim(rest);
    if (count == fields.size()) fields.emplace_back();
    Field& field = fields[count];
    field.line = line.number;
    field.column = ++count;
    closed = take_field(rest, delimiter, field);
    if (!closed || rest.empty()) break;
    rest.remove_prefix(1);
  }
  fields.resize(count);
  return closed;
}

bool starts_as_printed_by_r(std::string_view text) {
  text = trim(text);
  const std::size_t end = text.find("] ");
  if (!text.starts_with('[') || end == std::string_view::npos || !is_whole_number(text.substr(1, end - 1)))
    return false;
  return trim(text.substr(end + 1)).find_first_of("[{/#\r\n") != 0;
}

}  // namespace paretosum::io
