#include "io/cases/case.hpp"

#include <fmt/core.h>

#include "io/text/number_cell.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

template <class Parse>
auto parse_at(const Row& row, Slot slot, Parse parse) {
  const auto place = [&](const InputError& error) {
    return row.place(error.parameter() ? *error.parameter() : slot);
  };
  try {
    return parse();
  } catch (const PastLimit& error) {
    throw PastLimit(fmt::format("{}: {}", to_string(place(error)), printable(error.what())));
  } catch (const InputError& error) {
    fail_at(place(error), printable(error.what()));
  }
}

[[noreturn]] void fail_missing(const Row& row, Slot slot) {
  const std::string option =
      slot == Column::x ? "" : fmt::format("; check and table can also take it from --{}", name(slot));
  fail_at(row.place(slot), row[slot].kind == Cell::Kind::absent
                               ? fmt::format("there is no column named {}{}", name(slot), option)
                               : fmt::format("{} is empty{}", name(slot), option));
}

std::optional<Parameter> rival_among(const LawCells& cells, Parameter parameter) {
  for (const ParameterInfo& entry : parameters()) {
    if (cells.has(entry.id) && are_rivals(entry.id, parameter)) return entry.id;
  }
  return std::nullopt;
}

/// R and JSON have NA and null for a cell that does not apply, such as n beside a count.
LawCells own_cells(const Row& row) {
  LawCells cells;
  for (const ParameterInfo& entry : parameters()) {
    if (row[entry.id].kind != Cell::Kind::nan) cells[entry.id] = row[entry.id].text;
  }
  for (const ParameterInfo& entry : parameters()) {
    const Cell& cell = row[entry.id];
    if (cell.kind != Cell::Kind::nan) continue;
    if (cell.text.starts_with('#') ? cell.text != "#N/A" || entry.format == 1
                                   : entry.format == 1 && !rival_among(cells, entry.id)) {
      cells[entry.id] = cell.text;
    }
  }
  return cells;
}

bool is_of_count(Parameter parameter) { return name(parameter).starts_with("count"); }

/// Fills in the defaults, and refuses a law that lacks what has none.
void complete(const Row& row, LawCells& cells) {
  using enum Parameter;
  if (!cells.has(model)) fail_missing(row, model);
  const bool is_unbounded =
      parse_at(row, model, [&] { return parse_model(cells[model]); }) == Model::unbounded;
  if (is_unbounded && cells[cover] == "inf") cells[cover].clear();
  if (is_unbounded && !cells.has(cover) && !cells.has(tau)) cells[tau] = "inf";
  for (const ParameterInfo& entry : stored_parameters(1)) {
    if (cells.has(entry.id) || rival_among(cells, entry.id) || (entry.id == beta && cells.has(gpd_xi)))
      continue;
    cells[entry.id] = entry.usual;
    if (entry.usual.empty()) fail_missing(row, entry.id);
  }
}

}  // namespace

void CaseMaker::overrule(Slot option, std::string_view text, Slot column, const Row& row) {
  std::optional<Overruled>& first = overruled_.at(option.index);
  if (first || text.empty() || vocabulary_.options.selects_rows) return;
  if (option == column && is_same_number(std::string(text), row[column].text)) return;
  const std::string flag =
      option.parameter() != nullptr ? option_name(option.parameter()->id) : fmt::format("--{}", name(option));
  first = {flag + " " + printable(text), column, row.line};
}

/// The row's cells, and the options for what it leaves open. Two forms of one parameter stay, to be refused.
LawCells CaseMaker::merged_cells(const Row& row) {
  using enum Parameter;
  const ReadOptions& options = vocabulary_.options;
  const LawCells own = own_cells(row);
  // A table's row says its whole law: where it has no count or deductible, there is none.
  const bool is_whole = options.selects_rows && row[model].kind != Cell::Kind::absent;
  const bool has_other_count =
      own.has(count) ? options.law.has(count) && options.law[count] != own[count] : own.has(n);
  LawCells cells = own;
  for (const ParameterInfo& entry : parameters()) {
    const Parameter id = entry.id;
    const std::string& option = options.law[id];
    if (own.has(id)) {
      overrule(id, option, id, row);
    } else if ((is_of_count(id) && has_other_count) || (id == n && own.has(count))) {
      overrule(id, option, own.has(count) ? count : n, row);
    } else if ((id == tau || id == cover) && own[model] == name(Model::unbounded)) {
      continue;  // the option is for the other rows
    } else if (!(is_whole && entry.format == 2) && !(options.selects_rows && rival_among(own, id))) {
      cells[id] = option;
    }
  }
  // An unbounded law's tau may be NA, but that does not silence an option which says otherwise.
  if (row[tau].kind == Cell::Kind::nan && cells[model] == name(Model::unbounded))
    cells[tau] = own.has(model) ? "" : options.law[tau];
  return cells;
}

const Case& CaseMaker::law_of(const Row& row, Inputs inputs) {
  key_ = name(inputs);
  for (const ParameterInfo& entry : parameters()) {
    const Cell& cell = row[entry.id];
    key_.append(1, cell.kind == Cell::Kind::absent ? '\0' : cell.in_family ? '\1' : '\2').append(cell.text);
  }
  if (const auto known = laws_.find(key_); known != laws_.end()) return known->second;

  LawCells cells = merged_cells(row);
  if (const Family* family = vocabulary_.family) {
    parse_at(row, Parameter::model, [&] { family->to_our_meaning(row, cells, inputs); });
  }
  complete(row, cells);
  auto law =
      std::make_shared<const Law>(parse_at(row, Parameter::model, [&] { return make_law(cells, inputs); }));
  constexpr std::size_t most_laws_kept = 1024;
  if (laws_.size() == most_laws_kept) laws_.clear();
  return laws_[key_] = {.law = std::move(law),
                        .inputs = inputs,
                        .law_text = std::make_shared<const LawCells>(std::move(cells))};
}

Case CaseMaker::make(const Row& row) {
  const ReadOptions& options = vocabulary_.options;
  Inputs inputs = options.inputs;
  if (const std::string& text = row[Column::inputs].text; !text.empty()) {
    inputs = parse_at(row, Column::inputs, [&] { return parse_inputs(text); });
    if (options.inputs_were_given && inputs != options.inputs)
      overrule(Column::inputs, name(options.inputs), Column::inputs, row);
  }
  Case made = law_of(row, inputs);

  const std::string& own = row[Column::quantity].text;
  if (own.empty() && options.quantity.empty()) fail_missing(row, Column::quantity);
  if (!own.empty() && own != options.quantity)
    overrule(Column::quantity, options.quantity, Column::quantity, row);
  made.quantity =
      parse_at(row, Column::quantity, [&] { return parse_quantity(own.empty() ? options.quantity : own); });
  if (vocabulary_.family != nullptr && !own.empty())
    made.quantity = vocabulary_.family->quantity_meant(made.quantity);
  made.place = row.place(Column::x);
  if (is_moment(made.quantity)) return made;

  made.x_text = row[Column::x].text;
  if (made.x_text.empty()) fail_missing(row, Column::x);
  if (row[Column::x].kind == Cell::Kind::nan) {
    fail_at(made.place, fmt::format("x is {}, but must be a number", quote(made.x_text)));
  }
  made.x = parse_at(row, Column::x, [&] { return parse_input(made.x_text, inputs); });
  if (made.inputs != inputs) made.x_text = paretosum::to_string(made.x);
  return made;
}

void CaseMaker::add_notes(Reading& reading) const {
  for (const auto& entry : overruled_) {
    if (!entry) continue;
    const auto use = std::ranges::find(reading.used, name(entry->column), &Reading::Use::meaning);
    reading.notes.push_back(fmt::format("The column {} overrules the option {}, first on line {}.",
                                        quote(use != reading.used.end() ? use->heading : name(entry->column)),
                                        entry->option, entry->line));
  }
}

}  // namespace paretosum::io
