#include "report/value_rows.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "batch/golden_row.hpp"
#include "io/cases/law_writing.hpp"
#include "io/cases/synonyms.hpp"
#include "report/value_text.hpp"
#include "system/quoting.hpp"

namespace paretosum::report {
namespace {

/// The enclosure is written with so many digits more than the value.
constexpr int extra_enclosure_digits = 10;

std::vector<std::string_view> quoted_methods(const Certificate& certificate) {
  std::vector<std::string_view> names;
  if (certificate.inversion) names.emplace_back(R"("inversion")");
  if (certificate.convolution) names.emplace_back(R"("convolution")");
  if (certificate.step_check) names.emplace_back(R"("step-check")");
  if (certificate.total_check) names.emplace_back(R"("total-check")");
  if (certificate.closed_form) names.emplace_back(R"("closed-form")");
  return names;
}

}  // namespace

ValueRows::ValueRows(Settings settings, std::function<void(std::string_view)> print)
    : settings_(std::move(settings)),
      print_(std::move(print)),
      stored_(stored_form(settings_.law, settings_.inputs)) {
  const nlohmann::ordered_json law = io::law_json_with_number(stored_.cells);
  for (const auto& item : law.items())
    json_law_ += fmt::format("\"{}\": {}, ", item.key(), item.value().dump());
}

void ValueRows::append(std::string& row, Quantity quantity, const std::string& x, const Value& value) const {
  if (!has_line_per_value()) {
    if (row.empty() && settings_.format == Format::table) row = x;
    row.append(row.empty() ? "" : " ").append(value.decimal);
    return;
  }
  // Where the law had to be written out exactly, so has x.
  const std::string stored_x =
      stored_.inputs == settings_.inputs || x.empty() ? x : to_string(parse_input(x, settings_.inputs));
  if (settings_.format == Format::json) return append_json(row, quantity, stored_x, value);
  if (!row.empty()) row += '\n';
  batch::append_case(row, stored_.cells, quantity, stored_x, stored_.inputs, stored_.cells.format());
  batch::append_value(row, value);
}

void ValueRows::append_json(std::string& row, Quantity quantity, const std::string& x,
                            const Value& value) const {
  const Enclosure& enclosure = value.enclosure;
  const int digits = settings_.digits + extra_enclosure_digits;
  row += fmt::format(R"({}  {{{}"quantity": "{}", "x": {}, "inputs": "{}", "value": "{}", "binary64": "{}", )"
                     R"("lower": "{}", "upper": "{}", "methods": [{}]}})",
                     row.empty() ? "" : ",\n", json_law_, name(quantity),
                     io::json_string(is_moment(quantity) ? "" : x), name(stored_.inputs), value.decimal,
                     shortest_decimal(value.binary64),
                     enclosure.undefined ? value.decimal : lower_text(enclosure, digits),
                     enclosure.undefined ? value.decimal : upper_text(enclosure, digits),
                     fmt::join(quoted_methods(enclosure.certificate), ", "));
}

void ValueRows::write(std::string& row) {
  const bool is_first = !std::exchange(has_begun_, true);
  if (settings_.format == Format::json) return held_.add((is_first ? "[\n" : ",\n") + row);
  if (settings_.format != Format::table) {
    if (is_first && settings_.format == Format::csv) print_(batch::golden_header(stored_.cells.format()));
    return print_(row += '\n');
  }
  if (is_first) {
    std::vector<std::string_view> headings;
    if (!std::all_of(settings_.quantities.begin(), settings_.quantities.end(), is_moment))
      headings.emplace_back("x");
    for (const Quantity quantity : settings_.quantities) headings.push_back(name(quantity));
    hold_table_row(fmt::to_string(fmt::join(headings, " ")));
  }
  hold_table_row(row);
}

void ValueRows::hold_table_row(std::string_view row) {
  widen_columns(widths_, split_at(' ', row));
  held_.add(row);
}

void ValueRows::finish() {
  io::Spool::Cursor cursor(held_);
  for (std::string row; cursor.next(row);)
    print_(settings_.format == Format::table ? aligned_line(widths_, split_at(' ', row)) : row);
  if (settings_.format == Format::json) print_("\n]\n");
}

}  // namespace paretosum::report
