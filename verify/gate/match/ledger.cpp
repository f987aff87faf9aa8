#include "gate/match/ledger.hpp"

#include <fmt/core.h>

#include <bit>

#include "gate/match/fields.hpp"
#include "gate/verdict/written.hpp"

namespace paretosum::gate {
namespace {

// A record is: series, ' ' and x as a double | exact inputs | role | line or binary64 | case | value,
// with a tab for each bar. The roles sort in this order, so that a wanted case gives the spelling.
constexpr char wanted_role = 'a';
constexpr char result_role = 'b';
constexpr char required_role = 'c';
constexpr char recorded_role = 'd';
constexpr std::size_t most_known_laws = 4096;

/// Ascends with `x`.
std::uint64_t sortable_bits(double x) {
  const auto bits = std::bit_cast<std::uint64_t>(x == 0 ? 0.0 : x);
  return x < 0 ? ~bits : bits | (std::uint64_t{1} << 63U);
}

std::string exact_unless_double(const Number& number, double nearest) {
  return Number::from_double(nearest) == number ? "" : paretosum::to_string(number);
}

std::string_view key_of(std::string_view record) { return record.substr(0, record.find('\t')); }

void absorb_table_row(Entry& entry, std::string_view value, std::string_view binary64) {
  if (value.size() == entry.table_value.size() && value != entry.table_value) {
    throw InputError(fmt::format("the table has two values for {}: {} and {}", entry.where.row(),
                                 entry.table_value, value));
  }
  if (value.size() <= entry.table_value.size()) return;
  entry.table_value = value;
  entry.table_binary64 = binary64;
}

}  // namespace

const Ledger::KnownLaw& Ledger::known(const CaseText& where) {
  std::string text = where.law + (where.inputs == Inputs::exact ? "" : "~");
  if (const auto found = laws_.find(text); found != laws_.end()) return found->second;
  if (laws_.size() >= most_known_laws) laws_.clear();
  const auto law = std::make_shared<const Law>(where.parsed_law());
  KnownLaw result{law, fmt::format("{} {:013}", paretosum::name(law->model()), law->n()), ""};
  for (const Number& parameter : {Number(law->alpha()), Number(law->beta()), Number(law->mu()), law->tau()}) {
    const double nearest = nearest_double(parameter);
    result.rounded += fmt::format(" {:016x}", sortable_bits(nearest));
    result.exact += exact_unless_double(parameter, nearest) + ",";
  }
  return laws_.emplace(std::move(text), std::move(result)).first->second;
}

void Ledger::add(char role, const CaseText& where, std::string_view value, std::string_view extra) {
  const KnownLaw& law = known(where);
  const Number x = where.parsed_x();
  const double nearest = nearest_double(x);
  std::string exact = law.exact + exact_unless_double(x, nearest);
  if (exact == ",,,,") exact.clear();
  records_.add(fmt::format("{} {:02} {:016x}\t{}\t{}\t{}\t{}\t{}", law.rounded,
                           static_cast<int>(where.quantity), sortable_bits(nearest), exact, role, extra,
                           where.row(), value));
}

void Ledger::add_wanted(const CaseText& where, std::string_view value, std::string_view binary64) {
  has_wanted_ = true;
  add(wanted_role, where, value, binary64);
}

void Ledger::add_result(const CaseText& where, std::string_view value, std::uint64_t line) {
  add(result_role, where, value, fmt::format("{:012}", line));
}

void Ledger::add_recorded(const CaseText& where, std::string_view value, bool required) {
  add(required ? required_role : recorded_role, where, value, {});
}

void Ledger::absorb_result(Entry& entry, std::string_view value, std::uint64_t line) {
  const auto reading = [this](std::string_view text) {
    return Reading(text, policy_.format, policy_.as_written);
  };
  if (entry.value.empty()) {
    entry.value = value;
    entry.line = line;
  } else if (value == entry.value || reading(value).same_as(reading(entry.value))) {
    ++counts_.repeated;
  } else if (entry.other_value.empty()) {
    entry.other_value = value;
    entry.other_line = line;
  }
}

void Ledger::absorb(Group& group, std::string_view record) {
  const auto [key, exact, role, extra, row, value] = split_fields<6>(record, '\t');
  const auto [position, is_new] = group.try_emplace(std::string(exact));
  Slot& slot = position->second;
  if (is_new) {
    slot.entry.where = CaseText::from_row(row);
    slot.entry.series = key.substr(0, key.rfind(' '));
  }
  if (role.front() == wanted_role) {
    slot.wanted = true;
    absorb_table_row(slot.entry, value, extra);
  } else if (role.front() == result_role) {
    absorb_result(slot.entry, value, std::stoull(std::string(extra)));
  } else {
    slot.required = role.front() == required_role;
    slot.entry.recorded = value;
  }
}

/// Code that takes doubles cannot tell 9/10 from the double nearest to it, so either stands for the other.
void Ledger::borrow_result(Group& group, const std::string& exact, Entry& entry) {
  for (auto& [other_exact, other] : group) {
    if (other.wanted || other.entry.value.empty() || (!exact.empty() && !other_exact.empty())) continue;
    other.lent = true;
    entry.value = other.entry.value;
    entry.line = other.entry.line;
    entry.other_value = other.entry.other_value;
    entry.other_line = other.entry.other_line;
    return;
  }
}

void Ledger::read_group() {
  Group group;
  const std::string key(key_of(upcoming_));
  while (key_of(upcoming_) == key) {
    absorb(group, upcoming_);
    if (!records_.next(upcoming_)) upcoming_.clear();
  }
  for (auto& [exact, slot] : group) {
    if (has_wanted_ ? !slot.wanted : slot.entry.value.empty() && !slot.required) continue;
    if (slot.wanted && slot.entry.value.empty()) borrow_result(group, exact, slot.entry);
    if (slot.wanted && !exact.empty()) ++counts_.beyond_doubles;
    slot.entry.law = known(slot.entry.where).law;
    ready_.push_back(std::exchange(slot.entry, {}));
  }
  for (const auto& [exact, slot] : group) {
    if (!slot.entry.value.empty() && !slot.lent) ++counts_.unwanted;
  }
}

std::optional<Entry> Ledger::next() {
  while (ready_.empty()) {
    if (upcoming_.empty() && !records_.next(upcoming_)) return std::nullopt;
    read_group();
  }
  Entry entry = std::move(ready_.front());
  ready_.pop_front();
  return entry;
}

}  // namespace paretosum::gate
