#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <unordered_map>

#include "gate/match/record_store.hpp"
#include "gate/verdict/finding.hpp"
#include "gate/verdict/tolerance.hpp"

namespace paretosum::gate {

/// All that the files say of one case.
struct Entry {
  io::Case where{};
  std::string series{};
  /// Empty if there is no result.
  std::string value{};
  std::uint64_t line = 0;
  /// A second result that differs from the first, if any.
  std::string other_value{};
  std::uint64_t other_line = 0;
  /// Empty without a table.
  std::string table_value{}, table_binary64{};
  /// The baseline's value, if it has one.
  std::string recorded{};
};

/// Equal just for laws whose parameters round to the same doubles, and ascending with them. `written` says
/// whether a negative binomial count's parameter is its mean or its probability.
std::string rounded_key(const Law& law, const LawCells& written);

/// Matches results with the rows of a table and of a baseline, by numeric value, in bounded memory.
/// Values are `nan`, or in the syntax of parse_number.
class Ledger {
 public:
  struct Counts {
    std::uint64_t wanted = 0, results = 0;
    /// Results that repeat another, and results that nothing asked for.
    std::uint64_t repeated = 0, unwanted = 0;
    /// Wanted cases with an exact input that no double holds.
    std::uint64_t beyond_doubles = 0;
    /// Wanted cases whose result is for other inputs, and a baseline's rows that were not wanted.
    std::uint64_t borrowed = 0, unasked = 0;
  };

  explicit Ledger(const Policy& policy) : policy_(policy) {}

  /// Once any case is wanted, only such cases are entries. `value` may be empty.
  void add_wanted(const io::Case& where, std::string_view value = {}, std::string_view binary64 = {});
  void add_result(const io::Case& where, std::string_view value, std::uint64_t line);
  /// Where no case is wanted, a `required` one is an entry even without a result.
  void add_recorded(const io::Case& where, std::string_view value, bool required);

  /// Returns a function that gives the wanted cases one by one, in the order in which they were added.
  std::function<std::optional<io::Case>()> questions();

  /// In the order of law, quantity and x. Nothing may be added afterwards.
  std::optional<Entry> next();
  [[nodiscard]] const Counts& counts() const { return counts_; }
  /// The first format of stored files that can hold every entry with a result.
  [[nodiscard]] int format() const { return format_; }

 private:
  struct KnownLaw {
    std::shared_ptr<const Law> law;
    std::shared_ptr<const LawCells> text;
    std::string rounded, exact;
  };
  struct Slot {
    Entry entry{};
    bool wanted = false, required = false, lent = false;
  };
  /// The cases that round to the same doubles, by their exact inputs: empty for those doubles themselves.
  using Group = std::map<std::string, Slot, std::less<>>;

  const KnownLaw& known(const Record& record);
  io::Case case_of(const Record& record);
  void add(const io::Case& where, Record record);
  void absorb(Group& group, const Record& record);
  void absorb_result(Entry& entry, const Record& record);
  void read_group();
  void borrow_result(Group& group, const std::string& exact, Entry& entry);

  const Policy& policy_;
  RecordStore records_;
  std::optional<RecordStore::Cursor> sorted_;
  std::optional<Record> upcoming_;
  std::unordered_map<std::string, KnownLaw> laws_;
  std::deque<Entry> ready_;
  Counts counts_;
  int format_ = 1;
};

}  // namespace paretosum::gate
