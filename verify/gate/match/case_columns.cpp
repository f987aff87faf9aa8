#include "gate/match/case_columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "system/encoding.hpp"

namespace paretosum::gate {
namespace {

std::string csv_cell(std::string text) {
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  io::replace_all(text, "\"", "\"\"");
  return '"' + text + '"';
}

}  // namespace

std::vector<Parameter> other_forms_in(const LawCells& law) {
  std::vector<Parameter> forms;
  for (const ParameterInfo& entry : parameters()) {
    if (entry.format == 0 && law.has(entry.id)) forms.push_back(entry.id);
  }
  return forms;
}

io::Case in_stored_form(io::Case where) {
  if (other_forms_in(*where.law_text).empty()) return where;
  const StoredLaw stored = stored_form(*where.law_text, where.inputs);
  if (stored.inputs != where.inputs && !where.x_text.empty()) where.x_text = paretosum::to_string(where.x);
  where.law_text = std::make_shared<const LawCells>(stored.cells);
  where.inputs = stored.inputs;
  return where;
}

CaseColumns::CaseColumns(const io::ReadOptions& options)
    : family_(options.family_headings.empty() ? nullptr : &io::family_named(options.family)),
      headings_(options.family_headings) {
  for (const auto& [parameter, heading] : headings_) columns_.set(static_cast<std::size_t>(parameter));
}

io::Case CaseColumns::as_asked(const io::Case& where) const {
  const bool is_cover_alone = other_forms_in(*where.law_text) == std::vector{Parameter::cover};
  return is_cover_alone && !headings_.contains(Parameter::cover) ? in_stored_form(where) : where;
}

void CaseColumns::add(const io::Case& where) {
  if (std::exchange(last_law_, where.law_text) == where.law_text) return;
  const LawCells law = *as_asked(where).law_text;
  const std::vector<Parameter> forms = other_forms_in(law);
  for (const ParameterInfo& entry : parameters()) {
    const bool is_replaced =
        std::ranges::any_of(forms, [&](Parameter form) { return are_rivals(form, entry.id); });
    if (law.has(entry.id) || (entry.format != 0 && entry.format <= law.format() && !is_replaced))
      columns_.set(static_cast<std::size_t>(entry.id));
  }
}

std::string CaseColumns::header() const {
  std::string line;
  for (const ParameterInfo& entry : parameters()) {
    if (!columns_[static_cast<std::size_t>(entry.id)]) continue;
    line.append(headings_.contains(entry.id) ? csv_cell(headings_.at(entry.id)) : entry.name) += ',';
  }
  return line + "quantity,x,inputs\n";
}

std::string CaseColumns::row(const io::Case& where) const {
  const io::Case asked = as_asked(where);
  LawCells cells = *asked.law_text;
  if (family_ != nullptr) family_->to_their_meaning(headings_, cells, asked.inputs);
  std::string line;
  for (const ParameterInfo& entry : parameters()) {
    if (columns_[static_cast<std::size_t>(entry.id)]) line.append(cells[entry.id]) += ',';
  }
  return fmt::format("{}{},{},{}\n", line, paretosum::name(asked.quantity), asked.x_text,
                     paretosum::name(asked.inputs));
}

}  // namespace paretosum::gate
