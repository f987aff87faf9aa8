#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "paretosum/names.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace paretosum::gate {

/// What one row of one source says of a case.
struct Record {
  /// In this order, so that a wanted case gives the spelling. The last two are a baseline's rows.
  enum class Role { wanted, result, required, recorded };

  /// The law and the quantity, and x, rounded to doubles.
  std::string series{};
  double position = 0;
  /// The inputs that this rounding changes; empty if it changes none.
  std::string exact{};
  Role role = Role::wanted;
  /// The case as it was spelled.
  std::string law{}, x{};
  Quantity quantity = Quantity::cdf;
  Inputs inputs = Inputs::exact;
  std::uint64_t line = 0;
  std::string value{}, binary64{};
};

/// Any number of records in bounded memory: SQLite keeps and sorts them in nameless files in $TMPDIR.
/// For one thread at a time. Everything throws std::runtime_error, such as for a full disk.
class RecordStore {
  using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

 public:
  /// The store must outlive it.
  class Cursor {
   public:
    explicit Cursor(Statement query) : query_(std::move(query)) {}
    bool next(Record& record);

   private:
    Statement query_;
  };

  RecordStore();

  void add(const Record& record);
  /// The wanted records, as they were added. Others may be added meanwhile.
  [[nodiscard]] Cursor wanted() const;
  /// By their first four members, and then as they were added.
  [[nodiscard]] Cursor sorted() const;

 private:
  [[nodiscard]] Statement prepare(const char* sql) const;

  std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_;
  Statement insert_;
};

}  // namespace paretosum::gate
