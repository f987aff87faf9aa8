#include "io/cases/case.hpp"

#include <fmt/core.h>

#include <array>
#include <span>

#include "io/text/writing.hpp"

namespace paretosum::io {
namespace {

struct LawColumn {
  Column column;
  std::string LawCells::*cell;
  /// Used when neither the row nor an option gives one.
  std::string_view usual;
};

constexpr std::array<LawColumn, 6> law_columns{{
    {Column::model, &LawCells::model, ""},
    {Column::n, &LawCells::n, ""},
    {Column::alpha, &LawCells::alpha, ""},
    {Column::beta, &LawCells::beta, "1"},
    {Column::mu, &LawCells::mu, "0"},
    {Column::tau, &LawCells::tau, ""},
}};

template <class Parse>
auto parse_at(const Row& row, Column column, Parse parse) {
  try {
    return parse();
  } catch (const PastLimit& error) {
    throw PastLimit(fmt::format("{}: {}", to_string(row.place(column)), printable(error.what())));
  } catch (const InputError& error) {
    fail_at(row.place(column), printable(error.what()));
  }
}

[[noreturn]] void fail_missing(const Row& row, Column column) {
  const bool absent = row[column].kind == Cell::Kind::absent;
  const std::string option =
      column == Column::x ? "" : fmt::format("; check can also take it from --{}", name(column));
  fail_at(row.place(column), absent ? fmt::format("there is no column named {}{}", name(column), option)
                                    : fmt::format("{} is empty{}", name(column), option));
}

const std::string& cell_or(const Row& row, Column column, const std::string& option) {
  return row[column].text.empty() ? option : row[column].text;
}

LawCells law_cells(const Row& row, const LawCells& options) {
  LawCells cells;
  for (const auto& [column, cell, usual] : law_columns) {
    // R saves the tau of an unbounded law as NA, and --tau is for the other rows.
    const bool no_bound = column == Column::tau && cells.model == name(Model::unbounded) &&
                          row[column].kind != Cell::Kind::number;
    const bool bound_by_option = row[Column::model].text.empty() && !options.tau.empty();
    cells.*cell = no_bound && !bound_by_option ? "inf" : cell_or(row, column, options.*cell);
    if ((cells.*cell).empty()) cells.*cell = usual;
    if ((cells.*cell).empty()) fail_missing(row, column);
    if (column == Column::model) parse_at(row, column, [&] { return parse_model(cells.model); });
  }
  return cells;
}

/// parse_law does not say which cell is wrong, so put them into a valid law one by one.
Law parse_law_at(const Row& row, const LawCells& cells, Inputs inputs) {
  try {
    return parse_law(cells.view(), inputs);
  } catch (const InputError&) {
    LawCells trial{"unbounded", "1", "1", "1", "0", "inf"};
    for (const auto& law_column : std::span(law_columns).subspan(1, 4)) {
      trial.*law_column.cell = cells.*law_column.cell;
      parse_at(row, law_column.column, [&] { return parse_law(trial.view(), inputs); });
    }
    return parse_at(row, Column::tau, [&] { return parse_law(cells.view(), inputs); });
  }
}

}  // namespace

CaseMaker::CaseMaker(CaseDefaults defaults) : defaults_(std::move(defaults)) {}

const CaseMaker::Parsed& CaseMaker::law_of(const Row& row, Inputs inputs) {
  key_ = name(inputs);
  for (const LawColumn& law_column : law_columns) key_.append(",").append(row[law_column.column].text);
  if (const auto known = laws_.find(key_); known != laws_.end()) return known->second;

  auto text = std::make_shared<const LawCells>(law_cells(row, defaults_.law));
  auto law = std::make_shared<const Law>(parse_law_at(row, *text, inputs));
  constexpr std::size_t most_laws_kept = 1024;
  if (laws_.size() == most_laws_kept) laws_.clear();
  return laws_[key_] = {std::move(law), std::move(text)};
}

Case CaseMaker::make(const Row& row) {
  Case made;
  const std::string& inputs = row[Column::inputs].text;
  made.inputs =
      inputs.empty() ? defaults_.inputs : parse_at(row, Column::inputs, [&] { return parse_inputs(inputs); });

  const Parsed& parsed = law_of(row, made.inputs);
  made.law = parsed.law;
  made.law_text = parsed.text;

  const std::string& quantity = cell_or(row, Column::quantity, defaults_.quantity);
  if (quantity.empty()) fail_missing(row, Column::quantity);
  made.quantity = parse_at(row, Column::quantity, [&] { return parse_quantity(quantity); });

  made.x_text = row[Column::x].text;
  made.place = row.place(Column::x);
  if (made.x_text.empty()) fail_missing(row, Column::x);
  if (row[Column::x].kind == Cell::Kind::nan) {
    fail_at(made.place, fmt::format("x is {}, but must be a number", quote(made.x_text)));
  }
  made.x = parse_at(row, Column::x, [&] { return parse_input(made.x_text, made.inputs); });
  return made;
}

}  // namespace paretosum::io
