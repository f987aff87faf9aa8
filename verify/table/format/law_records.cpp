#include "table/format/law_records.hpp"

#include "batch/golden_row.hpp"

namespace paretosum::table {

using batch::take_cell;

LawRecord& LawRecords::find(const std::string& law) {
  if (!records_.empty() && records_.back().law == law) return records_.back();
  if (const auto known = index_.find(law); known != index_.end()) return *known->second;
  records_.push_back({.law = law});
  index_.emplace(records_.back().law, &records_.back());
  return records_.back();
}

void LawRecords::add_row(std::string_view line, int format, const Certificate& certificate) {
  std::string_view rest = line;
  for (std::size_t i = stored_parameters(format).size(); i > 0; --i) take_cell(rest);
  key_ = line.substr(0, line.size() - rest.size());
  const auto [quantity, x, inputs] = std::array{take_cell(rest), take_cell(rest), take_cell(rest)};
  LawRecord& record = find(key_.append(inputs));
  ++record.rows;
  for (std::size_t i = 0; i < certifiers.size(); ++i)
    record.certified[i] += certificate.*certifiers[i].member ? 1 : 0;
}

void LawRecords::add(const LawRecord& record) {
  LawRecord& total = find(record.law);
  total.rows += record.rows;
  for (std::size_t i = 0; i < total.certified.size(); ++i) total.certified[i] += record.certified[i];
  if (total.monte_carlo.empty()) total.monte_carlo = record.monte_carlo;
}

}  // namespace paretosum::table
