#include "io/cases/reader.hpp"

#include <fmt/core.h>

#include "io/cases/doubts.hpp"
#include "io/json/json_scanner.hpp"
#include "io/text/ascii.hpp"
#include "io/text/limits.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

void clear(Cell& cell, Cell::Kind kind, std::uint64_t line, std::uint64_t column) {
  cell.text.clear();
  cell = {kind, std::move(cell.text), line, column};
}

bool spells_no_word(std::string_view text) {
  return text.empty() || text == "NA" || text == "null" || text == "NaN";
}

ReadOptions for_contents(ReadOptions options, Contents contents) {
  options.selects_rows = options.selects_rows || contents == Contents::table;
  return options;
}

}  // namespace

Reader::Reader(std::unique_ptr<Source> owned, Source* borrowed, Contents contents, ReadOptions options)
    : vocabulary_(for_contents(std::move(options), contents)),
      maker_(vocabulary_),
      contents_(contents),
      owned_(std::move(owned)),
      file_(std::make_shared<const std::string>((owned_ ? *owned_ : *borrowed).name())),
      input_(owned_ ? *owned_ : *borrowed),
      records_((starts_as_json(input_) ? json_records : delimited_records)(input_, file_, vocabulary_)),
      marks_(file_, vocabulary_.decimal_mark, records_->dots_may_group),
      reading_{*file_} {
  if (records_->has_row_names) reading_.ignored.emplace_back("row names");
  if (!advance()) return;
  first_layout_ = layout_;
  if (has(Parameter::count))
    look_ahead([this](const Record& record, const Layout& layout) { return note_count(record, layout); });
}

std::shared_ptr<const Layout> Reader::layout_of(const Record& record) {
  if (record.header == header_) return layout_;
  constexpr std::size_t most_layouts_kept = 16;
  if (layouts_.size() > most_layouts_kept) layouts_.clear();
  auto& layout = layouts_[{record.header->names, record.header->shared}];
  if (!layout)
    layout = std::make_shared<const Layout>(make_layout(*record.header, contents_, vocabulary_, reading_));
  return layout;
}

bool Reader::advance() {
  if (!ahead_.empty()) {
    record_ = std::move(ahead_.front());
    ahead_.pop_front();
  } else if (!records_->next(record_)) {
    return false;
  }
  layout_ = layout_of(record_);
  header_ = record_.header;
  rows_left_ = std::max<std::size_t>(1, layout_->values.size());
  return true;
}

/// Shows this record and those after it to `is_enough`, until that is true or we have looked far enough.
template <class Look>
void Reader::look_ahead(Look is_enough) {
  if (is_enough(record_, *layout_)) return;
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < look_ahead_rows && bytes < look_ahead_bytes; ++i) {
    if (i == ahead_.size()) {
      Record record;
      if (!records_->next(record)) return;
      ahead_.push_back(std::move(record));
    }
    if (is_enough(ahead_[i], *layout_of(ahead_[i]))) return;
    for (const Field& field : ahead_[i].fields) bytes += sizeof field + field.text.size();
  }
}

/// Words under a heading that has everyday uses too, and whose parameter has no default to fall back on.
bool Reader::is_label(const Record& record, const Layout& layout, const Layout::Used& used) const {
  using enum Parameter;
  const Slot slot = used.meaning.slot;
  if (slot != count && slot != cover && slot != exponent) return false;
  const std::string& text = record.fields[used.field].text;
  const LawCells& given = vocabulary_.options.law;
  if (used.meaning.rank <= Rank::family || given.has(slot.parameter()->id) || spells_no_word(text) ||
      looks_like_number(text))
    return false;
  return slot == count ? (layout[n] || given.has(n)) && !resembles_count(text) : !is_digit(text.front());
}

bool Reader::note_count(const Record& record, const Layout& layout) {
  const auto& used = layout[Parameter::count];
  if (!used || spells_no_word(record.fields[used->field].text)) return false;
  const Field& field = record.fields[used->field];
  const bool numbers = used->meaning.rank != Rank::chosen && looks_like_number(field.text);
  const CountColumn kind =
      numbers || is_label(record, layout, *used) ? CountColumn::unrelated : CountColumn::kinds;
  if (count_column_ != CountColumn::unknown && count_column_ != kind) {
    fail_at({file_, field.line, field.column},
            fmt::format("count is {}, but the column has both {}", quote(field.text),
                        numbers ? "numbers and words; a fixed number of terms goes under n"
                                : "kinds of count and other things"));
  }
  count_column_ = kind;
  return true;
}

bool Reader::note_marks(const Record& record, const Layout& layout) {
  const auto note = [&](std::size_t field) {
    marks_.note(record.fields[field], mark_of(record.fields[field].text));
  };
  for (const auto& used : layout.slots) {
    if (used && !is_label(record, layout, *used)) note(used->field);
  }
  for (const Layout::Used& value : layout.values) note(value.field);
  if (layout.probabilities) note(layout.probabilities->field);
  for (const auto& [field, hint] : layout.unused) {
    if (!marks_.is_known() && hint.kind == Hint::Kind::result) note(field);
  }
  return marks_.is_known();
}

void Reader::fill(Cell& cell, const Layout::Used& used) {
  const Field& field = record_.fields[used.field];
  const Slot slot = used.meaning.slot;
  clear(cell, Cell::Kind::empty, field.line, field.column);
  cell.in_family = used.in_family;
  if (field.text.empty()) return;
  const bool label = is_label(record_, *layout_, used);
  (label ? had_label_ : was_read_).at(slot.index) = true;
  if (slot == Parameter::count && note_count(record_, *layout_) && count_column_ == CountColumn::unrelated)
    return;
  if (label) return;
  if (slot.holds_words()) {
    auto& [saved, canonical] = last_words_.at(slot.index);
    if (saved != field.text) {
      saved = field.text;
      canonical = spells_no_word(saved) ? "" : canonical_word(slot, saved);
    }
    cell.text = canonical;
    if (!canonical.empty()) cell.kind = Cell::Kind::word;
    return;
  }
  const Mark mark = mark_of(field.text);
  marks_.note(field, mark);
  if (marks_.leaves_open(mark))
    look_ahead([this](const Record& record, const Layout& layout) { return note_marks(record, layout); });
  const char decimal = records_->is_json && !field.quoted ? '.' : marks_.decimal_of(field, mark);
  if (read_number(field.text, decimal, cell)) return;
  fail_at({file_, field.line, field.column},
          fmt::format("{} is {}, which is not a number {}", io::name(slot), quote(field.text),
                      looks_like_number(field.text) ? fmt::format("with the decimal mark '{}'", decimal)
                                                    : "such as 0.9, 1e-300, 1/3 or inf"));
}

bool Reader::next(Row& row) {
  if (rows_left_ == 0 && !advance()) return false;
  const Layout& layout = *layout_;
  if (row.file != file_) row.file = file_;
  row.line = record_.fields.front().line;
  for (std::size_t i = 0; i < Slot::count; ++i) {
    const auto& used = layout.slots[i];
    used ? fill(row.cells[i], *used) : clear(row.cells[i], Cell::Kind::absent, row.line, 0);
  }
  if (!layout.values.empty()) {
    const Layout::Used& value = layout.values[layout.values.size() - rows_left_];
    fill(row[Column::value], value);
    if (layout.probabilities && value.takes(QuantityInfo::Argument::probability))
      fill(row[Column::x], *layout.probabilities);
    if (const auto quantity = value.meaning.quantity) {
      row[Column::quantity] = {Cell::Kind::word, std::string(paretosum::name(*quantity)),
                               row[Column::value].line, row[Column::value].column};
    }
  }
  if (--rows_left_ + 1 < layout.values.size()) return true;
  if (!layout.rivals.empty()) {
    const std::string& own = row[Column::quantity].text;
    check_rivals(record_, layout, quantity_named(own.empty() ? vocabulary_.options.quantity : own), reading_);
  }
  check_suspects(record_, layout, row, vocabulary_.options, reading_);
  return true;
}

Reading Reader::reading() const {
  Reading reading = reading_;
  reading.skipped_lines = records_->skipped_lines;
  for (const ParameterInfo& entry : parameters()) {
    const auto use = std::ranges::find(reading.used, entry.name, &Reading::Use::meaning);
    if (use == reading.used.end()) continue;
    const std::size_t index = Slot(entry.id).index;
    if (had_label_.at(index)) {
      reading.notes.push_back(
          fmt::format("The words in the column {} were ignored, since the law is whole without them.",
                      quote(use->heading)));
    }
    if (entry.id == Parameter::count ? count_column_ == CountColumn::unrelated
                                     : had_label_.at(index) && !was_read_.at(index)) {
      reading.ignored.push_back(use->heading);
      reading.used.erase(use);
    }
  }
  for (const std::string& heading : vocabulary_.options.ignored_columns) {
    if (vocabulary_.options.one_of_several || is_whole_number(heading)) continue;
    if (std::ranges::count(reading.ignored, plain_name(heading), plain_name) > 0) continue;
    reading.notes.push_back(fmt::format("There is no column {} to ignore.", quote(heading)));
  }
  maker_.add_notes(reading);
  return reading;
}

bool Reader::has(Slot slot) const {
  return (*first_layout_)[slot] || (slot == Column::value && !first_layout_->values.empty()) ||
         (slot == Column::quantity && is_wide());
}

int Reader::format() const {
  LawCells named = vocabulary_.options.law;
  for (const Reading::Use& use : reading().used) {
    const auto entry = std::ranges::find(parameters(), use.meaning, &ParameterInfo::name);
    if (entry != parameters().end()) named[entry->id] = use.heading;
  }
  return named.format();
}

}  // namespace paretosum::io
