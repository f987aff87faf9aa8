#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>

#include "io/cases/case.hpp"
#include "io/csv/decimal_marks.hpp"

namespace paretosum::io {

/// Reads delimited text, JSON and JSON Lines in bounded memory; docs/reference/files.md has the rules.
/// Everything throws an InputError that names the file, the line, the column and the value.
class Reader {
 public:
  /// `-` is standard input.
  Reader(const std::string& path, Contents contents, const ReadOptions& options = {}, const Stop& stop = {})
      : Reader(open_file(path, stop), nullptr, contents, options) {}
  /// `source` must outlive the reader.
  Reader(Source& source, Contents contents, const ReadOptions& options = {})
      : Reader(nullptr, &source, contents, options) {}
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;

  /// False at the end, and at once for an empty file. Pass the same `row` each time to reuse its memory.
  bool next(Row& row);
  /// The law, the quantity and the point of a row, with the options for what it leaves out.
  Case make_case(const Row& row) { return maker_.make(row); }
  /// How the rows so far were read.
  [[nodiscard]] Reading reading() const;

  /// Whether the first row has this column. A wide file has `quantity` and `value`.
  [[nodiscard]] bool has(Slot slot) const;
  /// Whether the values are in columns named after quantities.
  [[nodiscard]] bool is_wide() const { return first_layout_->is_wide(); }
  /// The first format of stored files that has every parameter that the options or the headings so far name.
  [[nodiscard]] int format() const;
  /// False for JSON, where a later row may bring new names.
  [[nodiscard]] bool has_fixed_columns() const { return !records_->is_json; }
  /// The path, or `standard input`.
  [[nodiscard]] const std::string& name() const { return *file_; }

 private:
  /// A column `count` is the kind of the count, unless it holds numbers or labels.
  enum class CountColumn { unknown, kinds, unrelated };

  Reader(std::unique_ptr<Source> owned, Source* borrowed, Contents contents, ReadOptions options);
  bool advance();
  std::shared_ptr<const Layout> layout_of(const Record& record);
  template <class Look>
  void look_ahead(Look is_enough);
  [[nodiscard]] bool is_label(const Record& record, const Layout& layout, const Layout::Used& used) const;
  bool note_count(const Record& record, const Layout& layout);
  bool note_marks(const Record& record, const Layout& layout);
  void fill(Cell& cell, const Layout::Used& used);

  Vocabulary vocabulary_;
  CaseMaker maker_;
  Contents contents_;
  std::unique_ptr<Source> owned_;
  FileName file_;
  TextInput input_;
  std::unique_ptr<RecordSource> records_;
  DecimalMarks marks_;
  Reading reading_;
  std::deque<Record> ahead_;
  Record record_;
  std::shared_ptr<const Header> header_;
  std::map<std::pair<std::vector<std::string>, std::size_t>, std::shared_ptr<const Layout>> layouts_;
  std::shared_ptr<const Layout> layout_, first_layout_ = std::make_shared<const Layout>();
  std::size_t rows_left_ = 0;
  CountColumn count_column_ = CountColumn::unknown;
  /// Whether a column had a label that we passed over, and whether it had anything that we read.
  std::array<bool, Slot::count> had_label_{}, was_read_{};
  /// A column mostly repeats its last word: here it is as saved, and as ours.
  std::array<std::pair<std::string, std::string>, Slot::count> last_words_;
};

}  // namespace paretosum::io
