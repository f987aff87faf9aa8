#include "io/json/json_object.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "io/cases/synonyms.hpp"
#include "io/text/ascii.hpp"
#include "io/text/limits.hpp"
#include "io/text/writing.hpp"

namespace paretosum::io {
namespace {

/// Whether the members of an object with this name count as its parent's own.
bool is_transparent(std::string_view name) {
  const auto words = {"law", "parameters", "params", "data", "result", "results", "table"};
  return std::ranges::any_of(words, [&](std::string_view word) { return equals_in_any_case(name, word); });
}

bool names_point_or_value(const std::string& name) {
  const auto meaning = column_meaning(name);
  return meaning && (meaning->column == Column::x || meaning->column == Column::value);
}

}  // namespace

void FieldQueue::put(const Field& field) {
  const std::array<std::uint64_t, 3> tail{field.line, field.column, field.quoted};
  spool_->add(field.text + std::string(reinterpret_cast<const char*>(tail.data()), sizeof tail));
  ++left_;
}

void FieldQueue::take(Field& field) {
  std::array<std::uint64_t, 3> tail{};
  cursor_.next(field.text);
  const std::size_t length = field.text.size() - sizeof tail;
  std::memcpy(tail.data(), &field.text[length], sizeof tail);
  field.text.resize(length);
  field = {std::move(field.text), tail[0], tail[1], tail[2] != 0};
  --left_;
}

void Members::clear() {
  names.clear();
  fields.clear();
  bytes = 0;
}

void Members::add(std::string name, Field field) {
  names.push_back(std::move(name));
  fields.push_back(std::move(field));
}

void Members::read(JsonScanner& json, std::string name) {
  add(std::move(name), {});
  json.scalar(fields.back());
  bytes += names.back().size() + fields.back().text.size();
  if (fields.size() > max_columns || bytes > max_line_bytes) {
    fail_at(json.place(),
            fmt::format("a row is past the limit of {} values or {} bytes", max_columns, max_line_bytes));
  }
}

void Members::read_array(JsonScanner& json) {
  if (json.peek() != '[') json.fail_expected("an array");
  clear();
  for (json.open(); json.more();) read(json, "");
}

void JsonObject::read(JsonScanner& json) {
  place_ = json.place();
  shared_.clear();
  columns_.clear();
  headings_.clear();
  rows_ = {};
  read_members(json, shared_, true);
  if (rows_.size() != 0) columns_.clear();
  settle_columns();
  is_row_ = rows_.size() == 0 && columns_.empty();
  if (is_row_ && shared_.fields.empty()) fail_at(place_, "this object holds no rows, and no x or value");
}

// NOLINTBEGIN(misc-no-recursion): JsonScanner limits the nesting.
void JsonObject::read_members(JsonScanner& json, Members& members, bool may_hold_rows) {
  if (json.peek() != '{') json.fail_expected("an object");
  Field key;
  for (json.open(); json.more();) {
    json.key(key);
    if (json.at_scalar()) {
      members.read(json, key.text);
    } else if (json.peek() == '{' && is_transparent(key.text)) {
      read_members(json, members, may_hold_rows);
    } else if (may_hold_rows && json.peek() == '[') {
      read_array(json, key.text);
    } else if (column_meaning(key.text)) {
      if (!may_hold_rows) json.fail_expected("a single value for " + quote(key.text));
      read_column(json, key.text, true);
    } else if (may_hold_rows && is_whole_number(key.text)) {  // pandas' orient="index"
      Members row;
      read_members(json, row, false);
      put_row(row, "the numbered members", json);
    } else {
      json.skip_value();
    }
  }
}

void JsonObject::read_array(JsonScanner& json, const std::string& name) {
  json.open();
  if (!json.more()) return;
  if (json.peek() == '{' || (json.peek() == '[' && (name == "data" || name == "rows")))
    return read_rows(json, name);
  if (column_meaning(name)) return read_column(json, name, false);
  Members headings;
  do {
    if (name == "columns" && json.at_scalar()) {
      headings.read(json, "");
      headings_.push_back(headings.fields.back().text);
    } else {
      json.skip_value();
    }
  } while (json.more());
}

/// The array is open at its first item. One whose first object has no x or value is about something else.
void JsonObject::read_rows(JsonScanner& json, const std::string& name) {
  const std::string holder = quote(name);
  const bool arrays = json.peek() == '[';
  Members row;
  bool first = true;
  bool wanted = true;
  do {
    row.clear();
    if (!wanted) {
      json.skip_value();
    } else if (arrays) {
      row.read_array(json);
    } else {
      read_members(json, row, false);
    }
    if (std::exchange(first, false)) wanted = arrays || std::ranges::any_of(row.names, names_point_or_value);
    if (wanted) put_row(row, holder, json);
  } while (json.more());
}
// NOLINTEND(misc-no-recursion)

void JsonObject::put_row(const Members& row, const std::string& holder, JsonScanner& json) {
  if (rows_.size() == 0) holder_ = holder;
  if (holder != holder_) {
    fail_at(json.place(), fmt::format("both {} and {} hold rows; keep one of them", holder_, holder));
  }
  if (row.fields.empty()) fail_at(json.place(), "the row that ends here is empty");
  rows_.put({"", 0, row.fields.size()});
  for (std::size_t i = 0; i < row.fields.size(); ++i) {
    rows_.put({row.names[i]});
    rows_.put(row.fields[i]);
  }
}

/// An object comes next if `keyed`; otherwise an array is open at its first item.
void JsonObject::read_column(JsonScanner& json, const std::string& name, bool keyed) {
  constexpr std::size_t more_than_we_know = 64;
  if (columns_.size() == more_than_we_know) fail_at(json.place(), "too many columns have the same meaning");
  if (keyed) {
    json.open();
    if (!json.more()) return;
  }
  FieldQueue& cells = columns_.emplace_back(ColumnData{name}).cells;
  Field key;
  Field value;
  do {
    if (keyed) json.key(key);
    json.scalar(value);
    cells.put(key);
    cells.put(value);
  } while (json.more());
}

/// R's jsonlite writes a single parameter as an array of one.
void JsonObject::settle_columns() {
  for (ColumnData& column : columns_) {
    if (column.cells.size() != 2 || names_point_or_value(column.name)) continue;
    Field value;
    column.cells.take(value);
    column.cells.take(value);
    shared_.add(column.name, value);
  }
  std::erase_if(columns_, [](const ColumnData& column) { return column.cells.size() == 0; });
  for (const ColumnData& column : columns_) {
    const ColumnData& first = columns_.front();
    if (column.cells.size() == first.cells.size()) continue;
    fail_at(place_, fmt::format("{} has {} values, but {} has {}", quote(first.name), first.cells.size() / 2,
                                quote(column.name), column.cells.size() / 2));
  }
}

void JsonObject::take_spooled_row(Members& row) {
  Field count;
  Field name;
  rows_.take(count);
  for (std::size_t i = 0; i < count.column; ++i) {
    rows_.take(name);
    row.add(name.text, {});
    rows_.take(row.fields.back());
  }
  if (!std::ranges::all_of(row.names, &std::string::empty)) return;
  if (headings_.size() != row.fields.size()) {
    fail_at(
        {place_.file, row.fields[0].line, row.fields[0].column},
        fmt::format("this row has {} values, but \"columns\" names {}", row.fields.size(), headings_.size()));
  }
  row.names = headings_;
}

void JsonObject::take_from_columns(Members& row) {
  Field first_key;
  Field key;
  for (ColumnData& column : columns_) {
    column.cells.take(key);
    if (row.fields.empty()) first_key = key;
    row.add(column.name, {});
    column.cells.take(row.fields.back());
    if (key.text == first_key.text) continue;
    fail_at({place_.file, row.fields.back().line, row.fields.back().column},
            fmt::format("{} has the key {} where {} has {}", quote(column.name), quote(key.text),
                        quote(row.names[0]), quote(first_key.text)));
  }
}

bool JsonObject::take(Members& row) {
  row.clear();
  if (std::exchange(is_row_, false)) {
    std::swap(row, shared_);
    return true;
  }
  if (rows_.size() != 0) {
    take_spooled_row(row);
  } else if (!columns_.empty() && columns_.front().cells.size() != 0) {
    take_from_columns(row);
  } else {
    return false;
  }
  const auto own = std::ssize(row.names);
  for (std::size_t i = 0; i < shared_.names.size(); ++i) {
    const auto own_end = row.names.begin() + own;
    if (std::find(row.names.begin(), own_end, shared_.names[i]) == own_end)
      row.add(shared_.names[i], shared_.fields[i]);
  }
  return true;
}

}  // namespace paretosum::io
