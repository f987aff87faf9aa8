#include <fmt/core.h>

#include <algorithm>

#include "io/cases/record.hpp"
#include "io/cases/vocabulary.hpp"
#include "io/csv/dialect.hpp"
#include "io/text/ascii.hpp"
#include "io/text/limits.hpp"
#include "io/text/number_cell.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

class DelimitedRecords final : public RecordSource {
 public:
  DelimitedRecords(Lines lines, FileName file, const Vocabulary& vocabulary)
      : file_(std::move(file)), lines_(std::move(lines)), vocabulary_(vocabulary) {
    Dialect dialect = find_dialect(lines_.ahead(), file_, vocabulary);
    check_column_limit(dialect.header.names.size(), dialect.header.place.line);
    delimiter_ = dialect.delimiter;
    has_row_names = dialect.row_names;
    dots_may_group = delimiter_ == ';' || delimiter_ == '\t' || delimiter_ == '|';
    header_ = std::make_shared<const Header>(std::move(dialect.header));
    while (line_.number < header_->place.line) lines_.next(line_);
    header_is_comment_ = is_filler(line_.text);
    skipped_lines = line_.number - (header_->names.empty() ? 0 : 1);
    for (std::size_t i = 0; i < header_->names.size(); ++i) {
      if (vocabulary.names_point_or_value(header_->names[i])) numeric_.push_back(i + (has_row_names ? 1 : 0));
    }
    if (!header_->names.empty())
      starts_with_label_ = has_row_names || vocabulary.may_be_label(header_->names[0]);
  }

  bool next(Record& record) override {
    for (Line other_header; lines_.next(line_); ++skipped_lines) {
      if (is_filler(line_.text) && !is_row_like_comment(record.fields)) {
        if (!header_->names.empty() && is_other_header(line_, *header_, header_is_comment_, vocabulary_))
          other_header = line_;
        continue;
      }
      if (other_header.number != 0) {
        fail_at(
            {file_, other_header.number},
            fmt::format("{} is a header that differs from the one on line {}; give each part its own file",
                        quote(other_header.text), header_->place.line));
      }
      split_row(record.fields);
      if (std::ranges::equal(record.fields, header_->names, {}, &Field::text))
        continue;  // files joined by cat
      if (has_row_names && record.fields.size() > 1) record.fields.erase(record.fields.begin());
      if (!header_->names.empty()) fit_to_header(record.fields);
      if (record.header != header_) record.header = header_;
      return true;
    }
    return false;
  }

 private:
  /// A label such as `#2` starts a row, and so does an error that we do not know, such as `#ZAHL!`.
  bool is_row_like_comment(std::vector<Field>& fields) const {
    split(line_, delimiter_, fields);
    const auto has_number = [&](std::size_t i) {
      return i < fields.size() && looks_like_number(fields[i].text);
    };
    const std::string& first = fields[0].text;
    const std::size_t columns = header_->names.size() + (has_row_names ? 1 : 0);
    // Between spaces, any remark that mentions a number has fields.
    const bool fits = delimiter_ == ' ' ? fields.size() == columns : fields.size() >= columns;
    const bool is_one_word = first.size() > 1 && std::ranges::none_of(first, is_blank);
    if (starts_with_label_ && fits && is_one_word && is_digit(first.back())) return true;
    // `# 2 4 0.9` may be a row whose label has a space in it.
    if (starts_with_label_ && delimiter_ == ' ' && fields.size() == columns + 1 &&
        std::all_of(fields.begin() + 1, fields.end(),
                    [](const Field& field) { return looks_like_number(field.text); }))
      return true;
    if (std::ranges::none_of(numeric_, has_number)) return false;
    if (starts_with_label_) return fits || (is_one_word && (delimiter_ != ' ' || is_digit(first.back())));
    return fits && numeric_[0] == 0 && is_one_word && first[0] == '#' &&
           first.find_first_of("123456789abcdefghijklmnopqrstuvwxyz") == std::string::npos &&
           !looks_like_number(first.substr(1)) && (delimiter_ != ' ' || first.ends_with('!'));
  }

  void check_column_limit(std::size_t count, std::uint64_t line) const {
    if (count > max_columns)
      fail_at({file_, line}, fmt::format("there are more than the limit of {} columns", max_columns));
  }

  /// A quoted field may run over several lines.
  void split_row(std::vector<Field>& fields) {
    Line more;
    for (int count = 1; !split(line_, delimiter_, fields); ++count) {
      if (count == max_lines_in_row || line_.text.size() > max_line_bytes || !lines_.next(more)) {
        fail_at({file_, line_.number, fields.size()},
                fmt::format("a quote opens here, and none closes it within {} lines: {}", max_lines_in_row,
                            quote(line_.text)));
      }
      line_.text.append("\n").append(more.text);
    }
    check_column_limit(fields.size(), line_.number);
  }

  /// Empty fields may be added at the end of a row, and ones that we do not need left off.
  void fit_to_header(std::vector<Field>& fields) const {
    const std::vector<std::string>& names = header_->names;
    const std::size_t count = fields.size();
    for (std::size_t i = names.size(); i < count; ++i) {
      if (!fields[i].text.empty()) fail_count(count);
    }
    for (std::size_t i = count; i < names.size(); ++i) {
      const auto meaning = vocabulary_.meaning(names[i]);
      const bool needed = meaning && meaning->rank != Rank::last_resort && meaning->slot != Column::inputs &&
                          meaning->slot != Parameter::count;
      // Between spaces, the missing field could be any of them.
      if (delimiter_ == ' ' || needed) fail_count(count);
      fields.push_back({"", line_.number, i + 1});
    }
  }

  [[noreturn]] void fail_count(std::size_t count) const {
    const bool commas = delimiter_ == ',' && count > header_->names.size();
    fail_at({file_, line_.number},
            fmt::format(
                "the header on line {} has {} columns, but this row has {}: {}{}", header_->place.line,
                header_->names.size(), count, quote(line_.text),
                commas ? "; if its numbers have commas in them, separate the columns with semicolons" : ""));
  }

  FileName file_;
  Lines lines_;
  const Vocabulary& vocabulary_;
  Line line_;
  std::shared_ptr<const Header> header_;
  char delimiter_ = ',';
  /// The fields of the point and the values.
  std::vector<std::size_t> numeric_;
  bool starts_with_label_ = false;
  bool header_is_comment_ = false;
};

/// Values as R prints them: several to a line, after the number of the first in brackets.
class PrintedVector final : public RecordSource {
 public:
  PrintedVector(Lines lines, FileName file)
      : lines_(std::move(lines)), header_(std::make_shared<const Header>(Header{{}, {std::move(file)}})) {}

  bool next(Record& record) override {
    while (taken_ == fields_.size()) {
      Line line;
      if (!lines_.next(line)) return false;
      if (is_filler(line.text)) {
        ++skipped_lines;
        continue;
      }
      split(line, ' ', fields_);
      taken_ = starts_as_printed_by_r(line.text) ? 1 : 0;
    }
    record = {header_, {fields_[taken_++]}};
    return true;
  }

 private:
  Lines lines_;
  std::shared_ptr<const Header> header_;
  std::vector<Field> fields_;
  std::size_t taken_ = 0;
};

}  // namespace

std::unique_ptr<RecordSource> delimited_records(TextInput& input, FileName file,
                                                const Vocabulary& vocabulary) {
  Lines lines(input, file);
  const std::deque<Line>& ahead = lines.ahead();
  const auto first = std::ranges::find_if_not(ahead, is_filler, &Line::text);
  if (first != ahead.end() && starts_as_printed_by_r(first->text)) {
    return std::make_unique<PrintedVector>(std::move(lines), std::move(file));
  }
  return std::make_unique<DelimitedRecords>(std::move(lines), std::move(file), vocabulary);
}

}  // namespace paretosum::io
