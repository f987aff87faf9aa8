#include "gate/verdict/finding.hpp"

#include <fmt/core.h>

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

std::string case_row(const io::Case& where, int format) {
  std::string row;
  for (const ParameterInfo& entry : stored_parameters(format)) row.append((*where.law_text)[entry.id]) += ',';
  return fmt::format("{}{},{},{}", row, paretosum::name(where.quantity), where.x_text,
                     paretosum::name(where.inputs));
}

bool is_worse(const Finding& a, const Finding& b) {
  return a.status != b.status ? a.status > b.status : b.excess < a.excess;
}

}  // namespace paretosum::gate
