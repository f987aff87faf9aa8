#include "io/cases/reader.hpp"

#include <fmt/core.h>

#include <deque>

#include "io/cases/layout.hpp"
#include "io/cases/synonyms.hpp"
#include "io/csv/decimal_marks.hpp"
#include "io/json/json_scanner.hpp"
#include "io/text/limits.hpp"
#include "io/text/writing.hpp"

namespace paretosum::io {
namespace {

bool holds_words(Column column) {
  return column == Column::model || column == Column::quantity || column == Column::inputs;
}

void clear(Cell& cell, Cell::Kind kind, std::uint64_t line, std::uint64_t column) {
  cell.kind = kind;
  cell.text.clear();
  cell.line = line;
  cell.column = column;
  cell.digits = 0;
  cell.last_place = 0;
}

}  // namespace

class Reader::State {
 public:
  State(std::unique_ptr<Source> owned, Source& source, Contents contents)
      : owned_(std::move(owned)),
        file_(std::make_shared<const std::string>(source.name())),
        contents_(contents),
        input_(source),
        records_(starts_as_json(input_) ? json_records(input_, file_) : delimited_records(input_, file_)),
        marks_(file_) {
    if (advance()) first_layout_ = layout_;
  }

  bool next(Row& row) {
    if (rows_left_ == 0 && !advance()) return false;
    if (row.file != file_) row.file = file_;
    row.line = record_.fields.front().line;
    for (std::size_t i = 0; i < column_count; ++i) {
      const auto column = static_cast<Column>(i);
      if (const auto field = layout_[column]) {
        fill(row[column], column, record_.fields[*field]);
      } else {
        clear(row[column], Cell::Kind::absent, row.line, 0);
      }
    }
    if (!layout_.quantities.empty())
      fill_wide(row, layout_.quantities[layout_.quantities.size() - rows_left_]);
    --rows_left_;
    return true;
  }

  [[nodiscard]] const Layout& first_layout() const { return first_layout_; }
  [[nodiscard]] const std::string& name() const { return *file_; }

 private:
  bool advance() {
    if (!ahead_.empty()) {
      record_ = std::move(ahead_.front());
      ahead_.pop_front();
    } else if (!records_->next(record_)) {
      return false;
    }
    if (record_.header != header_) {
      layout_ = make_layout(*record_.header, contents_);
      header_ = record_.header;
    }
    rows_left_ = std::max<std::size_t>(1, layout_.quantities.size());
    return true;
  }

  void fill(Cell& cell, Column column, const Field& field) {
    clear(cell, Cell::Kind::empty, field.line, field.column);
    if (field.text.empty()) return;
    if (holds_words(column)) return fill_word(cell, column, field.text);
    const Mark mark = mark_of(field.text);
    marks_.note(field, mark);
    if (mark == Mark::unclear_comma && !marks_.is_known()) look_for_decimal_mark();
    if (!read_number(field.text, marks_.decimal_of(field, mark), cell)) {
      fail_at({file_, field.line, field.column},
              fmt::format("{} is {}, which is not a number such as 0.9, 1e-300, 1/3 or inf", io::name(column),
                          quote(field.text)));
    }
  }

  /// A column mostly repeats its last word.
  void fill_word(Cell& cell, Column column, const std::string& text) {
    auto& [saved, canonical] = last_words_.at(static_cast<std::size_t>(column));
    if (saved != text) {
      saved = text;
      canonical = text == "NA" || text == "null" ? "" : canonical_word(column, text);
    }
    cell.text = canonical;
    if (!canonical.empty()) cell.kind = Cell::Kind::word;
  }

  void fill_wide(Row& row, const Layout::QuantityField& wide) {
    const Field& field = record_.fields[wide.field];
    clear(row[Column::quantity], Cell::Kind::word, field.line, field.column);
    row[Column::quantity].text = wide.quantity;
    fill(row[Column::value], Column::value, field);
  }

  void note_marks(const Record& record) {
    const Layout layout = record.header == header_ ? layout_ : make_layout(*record.header, contents_);
    const auto note = [&](std::size_t field) {
      marks_.note(record.fields[field], mark_of(record.fields[field].text));
    };
    for (const auto& field : layout.fields) {
      if (field) note(*field);
    }
    for (const auto& wide : layout.quantities) note(wide.field);
  }

  void look_for_decimal_mark() {
    note_marks(record_);
    std::size_t bytes = 0;
    Record record;
    while (!marks_.is_known() && ahead_.size() < look_ahead_rows && bytes < look_ahead_bytes &&
           records_->next(record)) {
      note_marks(record);
      for (const Field& field : record.fields) bytes += sizeof field + field.text.size();
      ahead_.push_back(record);
    }
  }

  std::unique_ptr<Source> owned_;
  FileName file_;
  Contents contents_;
  TextInput input_;
  std::unique_ptr<RecordSource> records_;
  DecimalMarks marks_;
  std::deque<Record> ahead_;
  Record record_;
  std::shared_ptr<const Header> header_;
  Layout layout_, first_layout_;
  std::size_t rows_left_ = 0;
  std::array<std::pair<std::string, std::string>, column_count> last_words_;
};

Reader::Reader(const std::string& path, Contents contents, const Stop& stop) {
  std::unique_ptr<Source> owned = open_file(path, stop);
  Source& source = *owned;
  state_ = std::make_unique<State>(std::move(owned), source, contents);
}

Reader::Reader(Source& source, Contents contents)
    : state_(std::make_unique<State>(nullptr, source, contents)) {}
Reader::Reader(Reader&& other) noexcept = default;
Reader& Reader::operator=(Reader&& other) noexcept = default;
Reader::~Reader() = default;

bool Reader::next(Row& row) { return state_->next(row); }

bool Reader::has(Column column) const {
  return state_->first_layout()[column] ||
         (is_wide() && (column == Column::quantity || column == Column::value));
}

bool Reader::is_wide() const { return !state_->first_layout().quantities.empty(); }
const std::string& Reader::name() const { return state_->name(); }

}  // namespace paretosum::io
