#include "io/csv/dialect.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "io/cases/vocabulary.hpp"
#include "io/text/ascii.hpp"
#include "io/text/number_cell.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

constexpr std::string_view delimiters = ",;\t| ";
/// For bare numbers. No line holds it, so each stays whole.
constexpr char no_delimiter = '\0';

using LineIterator = std::deque<Line>::const_iterator;

/// What follows the sign of a comment. `#N/A` is a value, and `#,x` starts with a column named `#`.
std::optional<std::string_view> comment_in(std::string_view line) {
  line = trim(line);
  if (!line.starts_with('#') && !line.starts_with('%') && !line.starts_with("//")) return std::nullopt;
  if (looks_like_number(line.substr(0, line.find_first_of(delimiters)))) return std::nullopt;
  return line.substr(std::min(line.find_first_not_of("#%/"), line.size()));
}

std::vector<Field> fields_of(const Line& line, char delimiter) {
  std::vector<Field> fields;
  split(line, delimiter, fields);
  return fields;
}

std::vector<std::string> names_on(const Line& line, char delimiter) {
  std::vector<std::string> names;
  for (Field& field : fields_of({std::string(comment_in(line.text).value_or(line.text))}, delimiter)) {
    names.push_back(std::move(field.text));
  }
  return names;
}

struct Candidate {
  LineIterator line{};
  char delimiter = ' ';
  std::vector<std::string> names{};
  int known = 0, unknown = 0, numbers = 0;
  /// The fields of the point and the values.
  std::vector<std::size_t> numeric{};

  /// Titles and settings above a header use our words too, but among others, or with numbers.
  [[nodiscard]] bool may_be_header() const { return known > numbers; }
  [[nodiscard]] int merit() const {
    return known >= 2 && known >= unknown ? 2 * known - unknown + 2 : std::min(known, 2);
  }
};

Candidate read_as_header(const LineIterator& line, char delimiter, const Vocabulary& vocabulary) {
  Candidate candidate{line, delimiter, names_on(*line, delimiter)};
  for (const std::string& heading : candidate.names) {
    if (vocabulary.names_point_or_value(heading))
      candidate.numeric.push_back(&heading - candidate.names.data());
    if (vocabulary.meaning(heading)) {
      ++candidate.known;
    } else if (looks_like_number(heading)) {
      ++candidate.numbers;
    } else if (!heading.empty()) {
      ++candidate.unknown;
    }
  }
  return candidate;
}

/// With the delimiter that shows most names. Spaces also occur inside names, so they come last.
Candidate read_as_header(const LineIterator& line, const Vocabulary& vocabulary) {
  Candidate best;
  for (const char delimiter : delimiters) {
    if (delimiter == ' ' && !best.names.empty() && (best.delimiter != '\t' || best.known >= 2)) break;
    Candidate candidate = read_as_header(line, delimiter, vocabulary);
    if (delimiter != ' ' && candidate.names.size() < 2) continue;
    if (best.names.empty() || candidate.known > best.known) best = std::move(candidate);
  }
  return best;
}

/// Whether the line has a number under a heading that needs one.
bool is_row_under(const Candidate& header, const Line& line) {
  if (is_filler(line.text)) return false;
  const std::vector<Field> fields = fields_of(line, header.delimiter);
  if (fields.size() < header.names.size() || fields.size() > header.names.size() + 1) return false;
  // Cases of moments may have no number at all.
  const auto quantity = std::ranges::find(header.names, "quantity", plain_name);
  if (header.numeric.empty() && quantity != header.names.end()) {
    return quantity_named(fields[quantity - header.names.begin()].text).has_value();
  }
  return std::ranges::any_of(header.numeric,
                             [&](std::size_t i) { return looks_like_number(fields[i].text); });
}

bool is_lone_number(const Line& line) {
  return looks_like_number(fields_of(line, no_delimiter).front().text);
}

bool is_only_numbers(const Line& line) {
  const auto all_numbers = [&](char delimiter) {
    return std::ranges::all_of(fields_of(line, delimiter), looks_like_number, &Field::text);
  };
  return !is_filler(line.text) && std::ranges::any_of(delimiters, all_numbers);
}

/// The last line of names that the first row fits, or else the likeliest. Nothing that could be a row is
/// passed over.
std::optional<Candidate> find_header(const std::deque<Line>& lines, const Vocabulary& vocabulary) {
  std::optional<Candidate> best;
  std::optional<Candidate> latest;
  // A lone number is a title, such as a year, only above a header of several names.
  int names_needed = 1;
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    if (latest && is_row_under(*latest, *line)) return latest;
    if (best && is_row_under(*best, *line)) break;
    if (is_only_numbers(*line)) {
      if (!is_lone_number(*line) || (best && best->known >= 2)) break;
      names_needed = 2;
      continue;
    }
    Candidate candidate = read_as_header(line, vocabulary);
    if (candidate.known < names_needed || !candidate.may_be_header()) continue;
    if (candidate.known >= 2) latest = candidate;
    if (!best || candidate.merit() >= best->merit()) best = std::move(candidate);
  }
  return best;
}

std::vector<Line> rows_after(const Candidate& header, const std::deque<Line>& lines) {
  constexpr std::size_t enough = 50;
  std::vector<Line> rows;
  for (auto line = header.line + 1; line != lines.end() && rows.size() < enough; ++line) {
    if (!is_filler(line->text) && line->text != header.line->text) rows.push_back(*line);
  }
  return rows;
}

bool all_have(const std::vector<Line>& rows, char delimiter, std::size_t count) {
  return std::ranges::all_of(rows,
                             [&](const Line& row) { return fields_of(row, delimiter).size() == count; });
}

/// The header's own, unless it was typed apart from the rows: as numpy.savetxt's comment, or aligned by tabs.
char delimiter_of_rows(const Candidate& header, const std::vector<Line>& rows) {
  const std::size_t count = header.names.size();
  if (rows.empty() || count < 2 || all_have(rows, header.delimiter, count)) return header.delimiter;
  if (comment_in(header.line->text) && all_have(rows, header.delimiter, 1)) {
    for (const char delimiter : std::string_view(";\t ,")) {
      if (all_have(rows, delimiter, count)) return delimiter;
    }
  }
  const auto named = static_cast<std::size_t>(header.known) + static_cast<std::size_t>(header.unknown);
  return is_blank(header.delimiter) && all_have(rows, ' ', named) ? ' ' : header.delimiter;
}

/// Unquoted decimal commas also give a row one field too many, so the first must look like a row's name.
bool has_row_names(const std::vector<Line>& rows, char delimiter, std::size_t names) {
  if (rows.empty() || !all_have(rows, delimiter, names + 1)) return false;
  bool quoted = true;
  bool from_zero = true;
  bool from_one = true;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::vector<Field> fields = fields_of(rows[i], delimiter);
    if (fields.back().text.empty()) return false;
    quoted =
        quoted && fields[0].quoted && (is_whole_number(fields[0].text) || !looks_like_number(fields[0].text));
    from_zero = from_zero && fields[0].text == std::to_string(i);
    from_one = from_one && fields[0].text == std::to_string(i + 1);
  }
  const auto has_point = [](const Line& row) { return row.text.find('.') != std::string::npos; };
  return quoted || ((from_zero || from_one) && (delimiter != ',' || std::ranges::any_of(rows, has_point)));
}

/// Sorting a file moves its header down among the rows, and those above it must not pass for titles.
void refuse_rows_above(const Candidate& header, const std::deque<Line>& lines, const FileName& file) {
  if (header.numeric.empty() || header.names.size() < 3) return;
  for (auto line = lines.begin(); line != header.line; ++line) {
    const std::vector<Field> fields = fields_of(*line, header.delimiter);
    if (is_filler(line->text) || fields.size() != header.names.size() || column_meaning(fields[0].text))
      continue;
    if (!std::ranges::all_of(header.numeric,
                             [&](std::size_t i) { return looks_like_number(fields[i].text); }))
      continue;
    fail_at({file, line->number},
            fmt::format("{} looks like a row, but the header is on line {}; move the header above it",
                        quote(line->text), header.line->number));
  }
}

Dialect headerless_dialect(const std::deque<Line>& lines, const FileName& file) {
  const auto numbers = std::ranges::find_if(lines, is_only_numbers);
  if (numbers != lines.end() && is_lone_number(*numbers)) {
    return {{{}, {file, numbers->number - 1}}, no_delimiter};
  }
  const auto first = std::ranges::find_if_not(lines, is_filler, &Line::text);
  if (first == lines.end()) return {{{}, {file}}, no_delimiter};
  fail_at({file, first->number},
          fmt::format(
              "no line names columns that we know, and the first is {}; start the file with a header such as "
              "x,value or x,cdf, or name its columns with --column or --as",
              quote(first->text)));
}

}  // namespace

bool is_filler(std::string_view line) {
  if (line.find_first_not_of(" \t,;|\"\f") == std::string_view::npos) return true;
  const bool rule =
      line.find_first_not_of(" \t|+:-=") == std::string_view::npos &&
      (line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos);
  return rule || line.starts_with("```") || comment_in(line);
}

bool is_other_header(const Line& line, const Header& header, bool header_is_comment,
                     const Vocabulary& vocabulary) {
  if (!comment_in(line.text)) return false;
  const auto is_point = [&](const std::string& heading) {
    const auto meaning = vocabulary.meaning(heading);
    return meaning && meaning->slot == Column::x;
  };
  const auto mean_the_same = [&](const std::string& a, const std::string& b) {
    const auto first = vocabulary.meaning(a);
    const auto second = vocabulary.meaning(b);
    return first && second ? first->slot == second->slot && first->quantity == second->quantity
                           : !first && !second;
  };
  return std::ranges::any_of(delimiters, [&](char delimiter) {
    const std::vector<std::string> names = names_on(line, delimiter);
    if (std::ranges::any_of(names, looks_like_number) ||
        std::ranges::equal(names, header.names, mean_the_same))
      return false;
    const bool has_point = std::ranges::any_of(names, is_point);
    const bool is_as_long = names.size() == header.names.size();
    // Remarks such as "x values" and "large x" use our words too.
    if (delimiter == ' ' && names.size() > 1 && names.back() == "values") return false;
    if (has_point && header_is_comment && std::ranges::equal(names, header.names, {}, is_point, is_point))
      return true;
    const bool all_known = std::ranges::all_of(names, [&](const std::string& heading) {
      return vocabulary.meaning(heading) || std::ranges::count(header.names, heading) > 0;
    });
    return all_known &&
           (has_point ? names.size() > 1 : is_as_long && std::ranges::none_of(header.names, is_point));
  });
}

Dialect find_dialect(const std::deque<Line>& lines, const FileName& file, const Vocabulary& vocabulary) {
  std::optional<Candidate> header = find_header(lines, vocabulary);
  // A remark above bare numbers, such as "computing the cdf", is not their header.
  if (!header || (header->unknown > header->known && header->delimiter == ' ' &&
                  all_have(rows_after(*header, lines), ' ', 1))) {
    return headerless_dialect(lines, file);
  }
  refuse_rows_above(*header, lines, file);
  const std::vector<Line> rows = rows_after(*header, lines);
  const char delimiter = delimiter_of_rows(*header, rows);
  if (delimiter == ' ' && header->delimiter == '\t') std::erase(header->names, "");
  const bool row_names = has_row_names(rows, delimiter, header->names.size());
  return {{std::move(header->names), {file, header->line->number}}, delimiter, row_names};
}

}  // namespace paretosum::io
