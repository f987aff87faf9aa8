#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>

#include "table/format/certifiers.hpp"

namespace paretosum::table {

/// What a manifest says of one law.
struct LawRecord {
  /// Its cells in the table, and then `inputs`.
  std::string law{};
  std::uint64_t rows = 0;
  /// How many rows each of the certifiers certified.
  std::array<std::uint64_t, certifiers.size()> certified{};
  /// A JSON object, or empty if the check was not run.
  std::string monte_carlo{};
};

/// The laws of a table, in the order of their first rows.
class LawRecords {
 public:
  LawRecords() = default;
  LawRecords(LawRecords&&) = default;  // NOLINT(*-noexcept-move*): a deque's move may throw
  LawRecords& operator=(LawRecords&&) = default;
  ~LawRecords() = default;

  /// `line` begins with the cells of a case in this format.
  void add_row(std::string_view line, int format, const Certificate& certificate);
  /// Adds its counts to those of the same law.
  void add(const LawRecord& record);

  [[nodiscard]] const std::deque<LawRecord>& all() const { return records_; }
  void set_monte_carlo(std::size_t index, std::string json) { records_[index].monte_carlo = std::move(json); }

 private:
  LawRecord& find(const std::string& law);

  std::deque<LawRecord> records_;
  std::unordered_map<std::string_view, LawRecord*> index_;
  std::string key_;
};

}  // namespace paretosum::table
