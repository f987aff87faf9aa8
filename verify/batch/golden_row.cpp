#include "batch/golden_row.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "batch/spelling.hpp"
#include "paretosum/quantities.hpp"

namespace paretosum::batch {
namespace {

void append_input(std::string& out, const std::string& text, Inputs inputs) {
  const bool stays = text.empty() || inputs == Inputs::exact || is_portable(text);
  out += stays ? text : portable_spelling(nearest_double(parse_number(text)));
}

/// Most laws come in their stored form, and stored_form would parse each again for every row.
bool is_stored_form(const LawCells& law) {
  return law.has(Parameter::tau) && std::ranges::none_of(parameters(), [&](const ParameterInfo& entry) {
           return law.has(entry.id) ? entry.format == 0 : !entry.usual.empty();
         });
}

void append_stored_law(std::string& out, const LawCells& law, Inputs inputs, int format) {
  for (const ParameterInfo& entry : stored_parameters(format)) {
    const std::string& cell = law[entry.id];
    if (entry.kind == ParameterInfo::Kind::real) {
      append_input(out, cell, inputs);
    } else if (entry.kind == ParameterInfo::Kind::whole &&
               (cell.starts_with('0') || cell.find_first_not_of("0123456789") != std::string::npos)) {
      out += parse_number(cell).rational().get_str();
    } else {
      out += cell;
    }
    out += ',';
  }
}

}  // namespace

int newest_format() { return std::ranges::max(parameters(), {}, &ParameterInfo::format).format; }

std::string case_header(int format) {
  std::string header;
  for (const ParameterInfo& entry : stored_parameters(format)) header.append(entry.name) += ',';
  return header + "quantity,x,inputs";
}

std::string golden_header(int format) { return case_header(format) + ",value,binary64\n"; }

Inputs append_law(std::string& out, const LawCells& law, Inputs inputs, int format) {
  if (law.format() > format) {
    throw InputError(
        fmt::format("a table of format {} has no columns for the law {}", format, law_options(law)));
  }
  if (is_stored_form(law)) {
    append_stored_law(out, law, inputs, format);
    return inputs;
  }
  const StoredLaw stored = stored_form(law, inputs);
  append_stored_law(out, stored.cells, stored.inputs, format);
  return stored.inputs;
}

void append_case(std::string& out, const LawCells& law, Quantity quantity, const std::string& x,
                 Inputs inputs, int format) {
  const Inputs stored = append_law(out, law, inputs, format);
  out.append(name(quantity)) += ',';
  if (info(quantity).argument != QuantityInfo::Argument::none) {
    append_input(out, stored == inputs ? x : to_string(parse_input(x, inputs)), stored);
  }
  out.append(",").append(name(stored));
}

void append_value(std::string& out, const Value& value) {
  out.append(",").append(value.decimal).append(",").append(shortest_decimal(value.binary64));
}

std::string_view take_cell(std::string_view& line) {
  const std::string_view cell = line.substr(0, line.find(','));
  line.remove_prefix(std::min(cell.size() + 1, line.size()));
  return cell;
}

LawCells take_law(std::string_view& line, int format) {
  LawCells law;
  for (const ParameterInfo& entry : stored_parameters(format)) law[entry.id] = take_cell(line);
  return law;
}

}  // namespace paretosum::batch
