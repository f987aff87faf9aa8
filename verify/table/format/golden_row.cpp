#include "table/format/golden_row.hpp"

#include "batch/spelling.hpp"

namespace paretosum::table {
namespace {

void append_input(std::string& out, const std::string& text, Inputs inputs) {
  if (inputs == Inputs::exact || is_portable(text)) {
    out += text;
  } else {
    out += portable_spelling(nearest_double(parse_number(text)));
  }
}

}  // namespace

void append_law(std::string& out, const io::Case& row) {
  out += name(row.law->model());
  out += ',';
  out += std::to_string(row.law->n());
  for (const std::string* text :
       {&row.law_text->alpha, &row.law_text->beta, &row.law_text->mu, &row.law_text->tau}) {
    out += ',';
    append_input(out, *text, row.inputs);
  }
}

void append_case(std::string& out, const io::Case& row) {
  append_law(out, row);
  out += ',';
  out += name(row.quantity);
  out += ',';
  append_input(out, row.x_text, row.inputs);
  out += ',';
  out += name(row.inputs);
}

void append_value(std::string& out, const Value& value) {
  out += value.decimal;
  out += ',';
  out += shortest_decimal(value.binary64);
}

void append_golden_row(std::string& out, const io::Case& row, const Value& value) {
  append_case(out, row);
  out += ',';
  append_value(out, value);
  out += '\n';
}

}  // namespace paretosum::table
