#include "gate/match/sources.hpp"

#include <fmt/core.h>

namespace paretosum::gate {

Selection::Selection(const io::CaseDefaults& options) {
  const io::LawCells& law = options.law;
  if (!law.model.empty()) model_ = parse_model(law.model);
  if (!options.quantity.empty()) quantity_ = parse_quantity(options.quantity);
  const std::array<std::pair<std::string_view, std::string_view>, 5> given{
      {{"n", law.n}, {"alpha", law.alpha}, {"beta", law.beta}, {"mu", law.mu}, {"tau", law.tau}}};
  for (std::size_t i = 0; i < given.size(); ++i) {
    try {
      if (!given[i].second.empty()) parameters_[i] = nearest_double(parse_number(given[i].second));
    } catch (const PastLimit&) {
      throw;
    } catch (const InputError& error) {
      throw InputError(fmt::format("--{}: {}", given[i].first, error.what()));
    }
  }
}

bool Selection::admits(const io::Case& row) const {
  const Law& law = *row.law;
  const auto agrees = [this](std::size_t i, const auto& value) {
    return !parameters_[i] || parameters_[i] == nearest_double(value);
  };
  return model_.value_or(law.model()) == law.model() && quantity_.value_or(row.quantity) == row.quantity &&
         agrees(0, Rational(law.n())) && agrees(1, law.alpha()) && agrees(2, law.beta()) &&
         agrees(3, law.mu()) && agrees(4, law.tau());
}

CaseText spelled(const io::Case& row) {
  const io::LawCells& law = *row.law_text;
  return {fmt::format("{},{},{},{},{},{}", paretosum::name(row.law->model()), row.law->n(), law.alpha,
                      law.beta, law.mu, law.tau),
          row.quantity, row.x_text, row.inputs};
}

std::string_view value_text(const io::Row& row) {
  const io::Cell& cell = row[io::Column::value];
  return cell.kind == io::Cell::Kind::number ? std::string_view(cell.text) : "nan";
}

void for_each_case(io::Reader& reader, const io::CaseDefaults& defaults, const Stop& stop,
                   const std::function<void(const io::Case&, const io::Row&)>& take) {
  io::CaseMaker maker(defaults);
  for (io::Row row; reader.next(row);) {
    stop.check();
    if (!reader.has(io::Column::x)) {
      io::fail_at(row.place(), "there is no column x; the first row must name the columns, such as x,value");
    }
    if (reader.is_wide() && !defaults.quantity.empty() &&
        row[io::Column::quantity].text != defaults.quantity) {
      continue;
    }
    take(maker.make(row), row);
  }
}

}  // namespace paretosum::gate
