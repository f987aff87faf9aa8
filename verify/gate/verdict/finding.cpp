#include "gate/verdict/finding.hpp"

#include <fmt/core.h>

#include "gate/match/fields.hpp"

namespace paretosum::gate {

std::string_view name(Status status) {
  static constexpr std::array<std::string_view, status_count> names{"pass", "known", "undecided",
                                                                    "uncertified", "fail"};
  return names.at(static_cast<std::size_t>(status));
}

std::string_view name(Fault fault) {
  static constexpr std::array<std::string_view, fault_count> names{"none", "tolerance",  "regression",
                                                                   "zero", "wrong-sign", "wrong-infinity",
                                                                   "nan",  "missing",    "conflict"};
  return names.at(static_cast<std::size_t>(fault));
}

std::string CaseText::row() const {
  return fmt::format("{},{},{},{}", law, paretosum::name(quantity), x, paretosum::name(inputs));
}

CaseText CaseText::from_row(std::string_view row) {
  const auto cells = split_fields<9>(row, ',');
  return {std::string(row.substr(0, cells[6].data() - row.data() - 1)), parse_quantity(cells[6]),
          std::string(cells[7]), parse_inputs(cells[8])};
}

LawText CaseText::law_cells() const {
  const auto [model, n, alpha, beta, mu, tau] = split_fields<6>(law, ',');
  return {model, n, alpha, beta, mu, tau};
}

bool is_worse(const Finding& a, const Finding& b) {
  return a.status != b.status ? a.status > b.status : b.excess < a.excess;
}

}  // namespace paretosum::gate
