#include "io/json/json_object.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/cases/hints.hpp"
#include "io/text/ascii.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

/// Whether the members of an object with this name count as its parent's own.
bool is_transparent(std::string_view name) {
  const auto words = {"law", "parameters", "params", "data", "result", "results", "table"};
  return std::ranges::any_of(words, [&](std::string_view word) { return equals_in_any_case(name, word); });
}

Field passed_over(const std::string& first_number, const Place& place) {
  return {first_number.empty() ? "[...]" : "[" + first_number + " ...]", place.line, place.column};
}

}  // namespace

void JsonObject::read() {
  place_ = json_.place();
  shared_.clear();
  columns_.clear();
  headings_.clear();
  index_key_.clear();
  if (!holder_.empty()) rows_ = {};
  holder_.clear();
  read_members({shared_, true});
  settle_columns();
  is_row_ = rows_.size() == 0 && columns_.empty();
  if (is_row_ && shared_.fields.empty()) fail_at(place_, "this object holds no rows, and no x or value");
}

bool JsonObject::next_key(Field& key) {
  if (!json_.more()) return false;
  json_.key(key);
  return true;
}

// NOLINTBEGIN(misc-no-recursion): JsonScanner limits the nesting.
void JsonObject::read_members(const Target& target) {
  if (json_.peek() != '{') json_.fail_expected("an object");
  json_.open();
  for (Field key; next_key(key);) read_member(target, key.text);
}

void JsonObject::read_member(const Target& target, const std::string& key) {
  const std::string name = target.prefix + key;
  if (!target.prefix.empty() && json_.peek() != '{' && !vocabulary_.meaning(name) &&
      !hint_of(name).is_doubtful()) {
    std::string unused;
    return json_.skip_value(unused);
  }
  if (json_.at_scalar()) return target.members.read(json_, name);
  const bool is_object = json_.peek() == '{';
  if (!target.may_hold_rows && vocabulary_.is_firm(name) && !(is_object && is_transparent(name))) {
    json_.fail_expected("a single value for " + quote(name));
  }
  if (is_object && target.may_hold_rows && is_whole_number(name)) {  // pandas' orient="index"
    Members row;
    read_members({row});
    return put_row(row, "the numbered members");
  }
  json_.open();
  is_object ? read_object(target, name) : read_array(target, name);
}

void JsonObject::read_object(const Target& target, const std::string& name) {
  Field key;
  if (!next_key(key)) return;
  const bool has_index = json_.at_scalar() && (is_whole_number(key.text) || key.text == index_key_);
  if (target.may_hold_rows && (has_index || (vocabulary_.is_firm(name) && !is_transparent(name)))) {
    index_key_ = key.text;
    return read_column(name, &key);
  }
  const Target inner{target.members, target.may_hold_rows, is_transparent(name) ? "" : name + "."};
  if (target.prefix.empty() && !inner.prefix.empty()) {
    target.members.add_within_limits(json_, name, passed_over("", json_.place()));
  }
  do {
    read_member(inner, key.text);
  } while (next_key(key));
}

void JsonObject::read_array(const Target& target, const std::string& name) {
  if (!json_.more()) return;
  if (!target.may_hold_rows) return pass_over_items(target.members, name, false);
  if (target.prefix.empty() &&
      (json_.peek() == '{' || (json_.peek() == '[' && (name == "data" || name == "rows")))) {
    return read_rows(name);
  }
  if (name != "columns" || !json_.at_scalar()) return read_column(name, nullptr);
  Members headings;
  do {
    headings.read(json_, "");
    headings_.push_back(headings.fields.back().text);
  } while (json_.more());
}

/// The array is open at its first item. One whose first object has no x or value is about something else.
void JsonObject::read_rows(const std::string& name) {
  const bool arrays = json_.peek() == '[';
  const auto is_of_a_row = [&](const std::string& member) {
    const auto meaning = vocabulary_.meaning(member);
    return vocabulary_.names_point_or_value(member) || (meaning && meaning->slot == Column::quantity);
  };
  Members row;
  bool first = true;
  do {
    row.clear();
    arrays ? row.read_array(json_) : read_members({row});
    if (std::exchange(first, false) && !arrays && std::ranges::none_of(row.names, is_of_a_row)) {
      if (json_.more()) return pass_over_items(shared_, name, false);
      return shared_.add_within_limits(json_, name, passed_over("", json_.place()));
    }
    put_row(row, quote(name));
  } while (json_.more());
}
// NOLINTEND(misc-no-recursion)

/// The array or object is open at an item's value.
void JsonObject::pass_over_items(Members& members, const std::string& name, bool keyed) {
  const Place place = json_.place();
  std::string first_number;
  Field key;
  do {
    json_.skip_value(first_number);
  } while (keyed ? next_key(key) : json_.more());
  members.add_within_limits(json_, name, passed_over(first_number, place));
}

void JsonObject::put_row(const Members& row, const std::string& holder) {
  if (holder_.empty()) holder_ = holder;
  if (holder != holder_) {
    fail_at(json_.place(), fmt::format("both {} and {} hold rows; keep one of them", holder_, holder));
  }
  if (row.fields.empty()) fail_at(json_.place(), "the row that ends here is empty");
  rows_.put({"", 0, row.fields.size()});
  for (std::size_t i = 0; i < row.fields.size(); ++i) {
    rows_.put({row.names[i]});
    rows_.put(row.fields[i]);
  }
}

/// The array, or the object if `key` is its first key, is open at its first value.
void JsonObject::read_column(const std::string& name, Field* key) {
  // Each column that is kept takes memory and a descriptor.
  constexpr std::size_t most_unknown = 32;
  constexpr std::size_t most_kept = most_unknown + 64;
  if (!vocabulary_.meaning(name) && columns_.size() >= most_unknown)
    return pass_over_items(shared_, name, key != nullptr);
  if (columns_.size() == most_kept) fail_at(json_.place(), "too many columns have the same meaning");
  FieldQueue& cells = columns_.emplace_back(ColumnData{name}).cells;
  const bool is_firm = vocabulary_.is_firm(name);
  Field value;
  do {
    if (is_firm || json_.at_scalar()) {
      json_.scalar(value);
    } else {
      std::string first_number;
      json_.skip_value(first_number);
      value = passed_over(first_number, json_.place());
    }
    cells.put(key != nullptr ? *key : Field{});
    cells.put(value);
  } while (key != nullptr ? next_key(*key) : json_.more());
}

/// Keeps the columns that have a value for each row. The longest of the firmest kind says how many rows there
/// are.
void JsonObject::settle_columns() {
  const auto weight = [&](const ColumnData& column) {
    const bool leads = vocabulary_.names_point_or_value(column.name);
    const bool firm = vocabulary_.is_firm(column.name);
    return std::pair(firm && (leads || column.size() > 1) ? 2 : leads ? 1 : 0, column.size());
  };
  std::ranges::stable_sort(columns_, std::greater(), weight);
  const bool has_rows = holder_.empty() && !columns_.empty() && weight(columns_.front()).first > 0;
  const std::uint64_t rows = has_rows ? columns_.front().size() : 0;
  std::vector<ColumnData> kept;
  for (ColumnData& column : columns_) {
    // R's jsonlite writes a single parameter as an array of one.
    const bool is_single = column.size() == 1 && !vocabulary_.names_point_or_value(column.name);
    if (column.size() == rows) {
      kept.push_back(std::move(column));
    } else if (has_rows && !is_single && vocabulary_.is_firm(column.name)) {
      fail_at(place_, fmt::format("{} has {} values, but {} has {}", quote(kept.front().name), rows,
                                  quote(column.name), column.size()));
    } else {
      Field value;
      column.cells.take(value);
      column.cells.take(value);
      shared_.add(column.name, is_single ? value : passed_over(value.text, {{}, value.line, value.column}));
    }
  }
  columns_ = std::move(kept);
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
    if (key.text == first_key.text || !vocabulary_.meaning(column.name)) continue;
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
  row.shared = row.names.size() - own;
  return true;
}

}  // namespace paretosum::io
