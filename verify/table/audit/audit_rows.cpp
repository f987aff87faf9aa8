#include "table/audit/audit_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batch/decimal.hpp"
#include "system/quoting.hpp"
#include "table/make/calculator.hpp"

namespace paretosum::table {
namespace {

/// So many inserted rows in a run are still told from missing ones.
constexpr std::size_t rows_looked_ahead = 100;

/// One spelling for all decimals of one value. A value's exponent can be far too large for parse_number.
std::string normal_form(std::string_view text) {
  const std::string sign = text.starts_with('-') ? "-" : "";
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t e = std::min(text.find_first_of("eE"), text.size());
  std::string digits(text.substr(0, e));
  const std::size_t point = std::min(digits.find('.'), digits.size());
  digits.erase(point, 1);
  if (digits.find_first_not_of("0123456789") != std::string::npos) return sign + std::string(text);
  const std::size_t first = digits.find_first_not_of('0');
  if (first == std::string::npos) return "0";
  std::string power(e < text.size() ? text.substr(e + 1) : "0");
  std::erase(power, '+');
  Integer exponent;
  if (exponent.set_str(power, 10) != 0) return sign + std::string(text);
  exponent += static_cast<long>(point) - static_cast<long>(first);
  return sign + digits.substr(first, digits.find_last_not_of('0') + 1 - first) + "e" + exponent.get_str();
}

bool holds_decimal(const io::Cell& cell, const Value& truth) {
  if (cell.kind != io::Cell::Kind::number)
    return cell.kind == io::Cell::Kind::nan && std::isnan(truth.binary64);
  return cell.text == truth.decimal || normal_form(cell.text) == normal_form(truth.decimal);
}

bool holds_double(const io::Cell& cell, double value) {
  if (cell.kind == io::Cell::Kind::nan) return std::isnan(value);
  try {
    return cell.text == shortest_decimal(value) || batch::read_double(cell.text) == value;
  } catch (const InputError&) {
    return false;
  }
}

std::string own_text(const io::Case& row) { return case_text(row, row.law_text->format()); }

}  // namespace

std::optional<StatedRow> StatedRows::next() {
  if (!reader_.next(row_)) return std::nullopt;
  return StatedRow{reader_.make_case(row_), row_[io::Column::value], row_[io::Column::binary64]};
}

std::string difference(const StatedRow& stated, const Value& truth) {
  std::string found;
  const auto add = [&](std::string_view column, const io::Cell& cell, const std::string& right) {
    found +=
        fmt::format("\n  {} is {}\n  {:>{}} {}", column,
                    cell.text.empty() ? "empty" : io::printable(cell.text), "not", column.size() + 3, right);
  };
  if (!holds_decimal(stated.value, truth)) add("value", stated.value, truth.decimal);
  if (stated.binary64.kind != io::Cell::Kind::absent && !holds_double(stated.binary64, truth.binary64)) {
    add("binary64", stated.binary64, shortest_decimal(truth.binary64));
  }
  return found.empty()
             ? found
             : fmt::format("{} differs: {}{}", to_string(stated.line()), own_text(stated.row), found);
}

void Alignment::read_ahead() {
  while (ahead_.size() < rows_looked_ahead) {
    const std::optional<StatedRow> stated = rows_.next();
    if (!stated) return;
    ahead_.push_back({own_text(stated->row), stated->line()});
  }
}

void Alignment::drop_extra_row() {
  fault_(
      fmt::format("{} is not the spec's next row: {}", to_string(ahead_.front().line), ahead_.front().text));
  ahead_.pop_front();
}

void Alignment::expect(const io::Case& wanted) {
  read_ahead();
  const std::string text = own_text(wanted);
  if (std::ranges::find(ahead_, text, &Ahead::text) == ahead_.end()) {
    const std::string where =
        ahead_.empty() ? "at its end" : fmt::format("before line {}", ahead_.front().line.line);
    fault_(fmt::format("{} lacks a row of the spec {}: {}", io::printable(path_), where, text));
    return;
  }
  while (ahead_.front().text != text) drop_extra_row();
  ahead_.pop_front();
}

void Alignment::finish() {
  for (read_ahead(); !ahead_.empty(); read_ahead()) drop_extra_row();
}

}  // namespace paretosum::table
