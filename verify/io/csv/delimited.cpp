#include <fmt/core.h>

#include <algorithm>

#include "io/cases/record.hpp"
#include "io/cases/synonyms.hpp"
#include "io/csv/dialect.hpp"
#include "io/text/limits.hpp"
#include "io/text/writing.hpp"

namespace paretosum::io {
namespace {

class DelimitedRecords final : public RecordSource {
 public:
  DelimitedRecords(TextInput& input, FileName file) : file_(std::move(file)), lines_(input, file_) {
    Dialect dialect = find_dialect(lines_.ahead(), file_);
    check_column_limit(dialect.header.names.size(), dialect.header.place.line);
    delimiter_ = dialect.delimiter;
    row_names_ = dialect.row_names;
    header_ = std::make_shared<const Header>(std::move(dialect.header));
    while (line_.number < header_->place.line) lines_.next(line_);
  }

  bool next(Record& record) override {
    while (lines_.next(line_)) {
      if (is_filler(line_.text)) continue;
      split_row(record.fields);
      if (std::ranges::equal(record.fields, header_->names, {}, &Field::text))
        continue;  // files joined by cat
      if (row_names_ && record.fields.size() > 1) record.fields.erase(record.fields.begin());
      if (!header_->names.empty()) fit_to_header(record.fields);
      if (record.header != header_) record.header = header_;
      return true;
    }
    return false;
  }

 private:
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
      const auto meaning = column_meaning(names[i]);
      // Between spaces, the missing field could be any of them.
      if (delimiter_ == ' ' || (meaning && meaning->column != Column::inputs)) fail_count(count);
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
  Line line_;
  std::shared_ptr<const Header> header_;
  char delimiter_ = ',';
  bool row_names_ = false;
};

}  // namespace

std::unique_ptr<RecordSource> delimited_records(TextInput& input, FileName file) {
  return std::make_unique<DelimitedRecords>(input, std::move(file));
}

}  // namespace paretosum::io
