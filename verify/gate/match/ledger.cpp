#include "gate/match/ledger.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "batch/golden_row.hpp"
#include "gate/verdict/truth.hpp"
#include "gate/verdict/written.hpp"

namespace paretosum::gate {
namespace {

using Role = Record::Role;

constexpr std::size_t most_known_laws = 4096;

/// Ascends with `x`.
std::uint64_t sortable_bits(double x) {
  const auto bits = std::bit_cast<std::uint64_t>(x == 0 ? 0.0 : x);
  return x < 0 ? ~bits : bits | (std::uint64_t{1} << 63U);
}

std::string exact_unless_double(const Number& number) {
  return Number::from_double(nearest_double(number)) == number ? "" : "=" + paretosum::to_string(number);
}

/// A mean and a probability round differently, so a negative binomial count keeps the one that was written,
/// unless both are doubles.
LawCells cells_as_written(const Law& law, const LawCells& written) {
  using enum Parameter;
  LawCells cells = cells_of(law);
  const Count& terms = law.count();
  if (terms.kind() != CountKind::negative_binomial || terms.size() == 0) return cells;
  const bool by_mean = written.has(count_mean) &&
                       !(exact_unless_double(terms.mean()) + exact_unless_double(terms.prob())).empty();
  cells[count_mean] = by_mean ? paretosum::to_string(terms.mean()) : "";
  cells[count_prob] = by_mean ? "" : paretosum::to_string(terms.prob());
  return cells;
}

[[noreturn]] void refuse_two_values(std::string_view file, const Entry& entry, std::string_view one,
                                    std::string_view other) {
  throw InputError(fmt::format("the {} has two values for {}: {} and {}", file,
                               case_row(entry.where, entry.where.law_text->format()), one, other));
}

void absorb_table_row(Entry& entry, const Record& row) {
  if (!entry.table_value.empty() && row.value != entry.table_value) {
    const Truth one = Truth::of_cells(entry.table_value, entry.table_binary64, 64);
    const Truth other = Truth::of_cells(row.value, row.binary64, 64);
    if (row.value.size() == entry.table_value.size() || one.infinite != other.infinite ||
        one.undefined != other.undefined || !one.ball().overlaps(other.ball()))
      refuse_two_values("table", entry, entry.table_value, row.value);
  }
  if (row.value.size() <= entry.table_value.size()) return;
  entry.table_value = row.value;
  entry.table_binary64 = row.binary64;
}

}  // namespace

std::string rounded_key(const Law& law, const LawCells& written) {
  const LawCells cells = cells_as_written(law, written);
  std::string key;
  for (const ParameterInfo& entry : stored_parameters(cells.format())) {
    const std::string& cell = cells[entry.id];
    if (cell.empty() || entry.kind == ParameterInfo::Kind::word) {
      key += cell + ' ';
    } else if (entry.kind == ParameterInfo::Kind::whole) {
      key += fmt::format("{:0>13} ", cell);
    } else {
      key += fmt::format("{:016x} ", sortable_bits(nearest_double(parse_number(cell))));
    }
  }
  return key;
}

const Ledger::KnownLaw& Ledger::known(const Record& record) {
  std::string key = record.law + std::string(name(record.inputs));
  if (const auto found = laws_.find(key); found != laws_.end()) return found->second;
  if (laws_.size() >= most_known_laws) laws_.clear();
  LawCells text;
  std::string_view rest = record.law;
  for (const ParameterInfo& entry : parameters()) text[entry.id] = batch::take_cell(rest);
  if (text.has(Parameter::gpd_xi) && !text.has(Parameter::gpd_sigma)) text[Parameter::gpd_sigma] = "1";
  const auto law = std::make_shared<const Law>(make_law(text, record.inputs));
  const LawCells cells = cells_as_written(*law, text);
  std::string exact;
  for (const ParameterInfo& entry : parameters()) {
    if (!cells.has(entry.id)) continue;
    if (entry.kind == ParameterInfo::Kind::real) {
      const std::string number = exact_unless_double(parse_number(cells[entry.id]));
      if (!number.empty()) exact.append(entry.name).append(number);
    }
    const auto replaces = [&](const ParameterInfo& other) {
      return text.has(other.id) && are_rivals(entry.id, other.id);
    };
    if (entry.kind != ParameterInfo::Kind::real ||
        (!text.has(entry.id) && std::ranges::none_of(parameters(), replaces)))
      text[entry.id] = cells[entry.id];
  }
  KnownLaw result{law, std::make_shared<const LawCells>(text), rounded_key(*law, text), exact};
  return laws_.emplace(std::move(key), std::move(result)).first->second;
}

io::Case Ledger::case_of(const Record& record) {
  const KnownLaw& law = known(record);
  const Number x = record.exact.empty() || record.x.empty() ? Number::from_double(record.position)
                                                            : parse_input(record.x, record.inputs);
  return {law.law, record.quantity, x, record.inputs, law.text, record.x};
}

void Ledger::add(const io::Case& where, Record record) {
  for (const ParameterInfo& entry : parameters()) record.law.append((*where.law_text)[entry.id]) += ',';
  record.x = where.x_text;
  record.quantity = where.quantity;
  record.inputs = where.inputs;
  const KnownLaw& law = known(record);
  record.series = fmt::format("{}{:02}", law.rounded, static_cast<int>(where.quantity));
  record.position = nearest_double(where.x);
  record.exact = law.exact + (where.inputs == Inputs::exact ? exact_unless_double(where.x) : "");
  records_.add(record);
  if (record.role == (counts_.wanted > 0 ? Role::wanted : Role::result))
    format_ = std::max(format_, law.text->format());
}

void Ledger::add_wanted(const io::Case& where, std::string_view value, std::string_view binary64) {
  ++counts_.wanted;
  add(where, {.role = Role::wanted, .value = std::string(value), .binary64 = std::string(binary64)});
}

void Ledger::add_result(const io::Case& where, std::string_view value, std::uint64_t line) {
  ++counts_.results;
  add(where, {.role = Role::result, .line = line, .value = std::string(value)});
}

void Ledger::add_recorded(const io::Case& where, std::string_view value, bool required) {
  add(where, {.role = required ? Role::required : Role::recorded, .value = std::string(value)});
}

std::function<std::optional<io::Case>()> Ledger::questions() {
  return [this, cursor = std::make_shared<RecordStore::Cursor>(records_.wanted())] {
    Record record;
    return cursor->next(record) ? std::optional(case_of(record)) : std::nullopt;
  };
}

void Ledger::absorb_result(Entry& entry, const Record& record) {
  const auto reading = [this](std::string_view text) {
    return Reading(text, policy_.format, policy_.as_written);
  };
  if (entry.value.empty()) {
    entry.value = record.value;
    entry.line = record.line;
  } else if (record.value == entry.value || reading(record.value).same_as(reading(entry.value))) {
    ++counts_.repeated;
  } else if (entry.other_value.empty()) {
    entry.other_value = record.value;
    entry.other_line = record.line;
  }
}

void Ledger::absorb(Group& group, const Record& record) {
  const auto [position, is_new] = group.try_emplace(record.exact);
  Slot& slot = position->second;
  if (is_new) slot.entry = {case_of(record), record.series};
  if (record.role == Role::wanted) {
    slot.wanted = true;
    absorb_table_row(slot.entry, record);
  } else if (record.role == Role::result) {
    absorb_result(slot.entry, record);
  } else {
    if (!slot.entry.recorded.empty() && slot.entry.recorded != record.value)
      refuse_two_values("baseline", slot.entry, slot.entry.recorded, record.value);
    slot.required = record.role == Role::required;
    slot.entry.recorded = record.value;
  }
}

/// Code that takes doubles cannot tell 9/10 from the double nearest to it, so either answers for the other.
/// But the true values may be far apart, so the result keeps its own inputs, and the table's value is not
/// used.
void Ledger::borrow_result(Group& group, const std::string& exact, Entry& entry) {
  for (auto& [other_exact, other] : group) {
    if (other.wanted || other.entry.value.empty() || (!exact.empty() && !other_exact.empty())) continue;
    other.lent = true;
    const std::string recorded = entry.recorded;
    entry = other.entry;
    if (entry.recorded.empty()) entry.recorded = recorded;
    ++counts_.borrowed;
    return;
  }
}

void Ledger::read_group() {
  Group group;
  const std::pair key(upcoming_->series, upcoming_->position);
  while (upcoming_ && upcoming_->position == key.second && upcoming_->series == key.first) {
    absorb(group, *upcoming_);
    if (!sorted_->next(*upcoming_)) upcoming_.reset();
  }
  for (auto& [exact, slot] : group) {
    if (counts_.wanted > 0 ? !slot.wanted : slot.entry.value.empty() && !slot.required) continue;
    if (slot.wanted && slot.entry.value.empty()) {
      borrow_result(group, exact, slot.entry);
    } else if (slot.wanted && !exact.empty()) {
      ++counts_.beyond_doubles;
    }
    ready_.push_back(std::exchange(slot.entry, {}));
  }
  for (const auto& [exact, slot] : group) {
    if (!slot.entry.value.empty() && !slot.lent) ++counts_.unwanted;
    if (!slot.entry.recorded.empty() && !slot.lent) ++counts_.unasked;
  }
}

std::optional<Entry> Ledger::next() {
  if (!sorted_ && !sorted_.emplace(records_.sorted()).next(upcoming_.emplace())) upcoming_.reset();
  while (ready_.empty()) {
    if (!upcoming_) return std::nullopt;
    read_group();
  }
  Entry entry = std::move(ready_.front());
  ready_.pop_front();
  return entry;
}

}  // namespace paretosum::gate
