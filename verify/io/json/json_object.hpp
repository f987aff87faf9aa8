#pragma once

#include <string>
#include <vector>

#include "io/json/json_scanner.hpp"
#include "system/spool.hpp"

namespace paretosum::io {

/// The fields of one row, each with its name.
struct Members {
  std::vector<std::string> names{};
  std::vector<Field> fields{};
  std::size_t bytes = 0;

  void clear();
  /// Reads the scalar that comes next. Throws InputError past the limits.
  void read(JsonScanner& json, std::string name);
  void add(std::string name, Field field);
  /// From an array of scalars, with no names.
  void read_array(JsonScanner& json);
};

/// Fields that are all put, and then all taken in the same order.
class FieldQueue {
 public:
  void put(const Field& field);
  void take(Field& field);
  /// How many are left to take.
  [[nodiscard]] std::uint64_t size() const { return left_; }

 private:
  std::unique_ptr<Spool> spool_ = std::make_unique<Spool>(std::size_t{1} << 20U);
  Spool::Cursor cursor_{*spool_};
  std::uint64_t left_ = 0;
};

/// One object: a row itself, or a holder of rows or columns whose single values apply to each row.
/// Those may follow the rows, so the rows wait in a Spool until the object ends.
class JsonObject {
 public:
  void read(JsonScanner& json);
  /// False once all rows are taken.
  bool take(Members& row);

 private:
  struct ColumnData {
    std::string name;
    /// Each value follows its key, which is empty in an array.
    FieldQueue cells{};
  };

  void read_members(JsonScanner& json, Members& members, bool may_hold_rows);
  void read_array(JsonScanner& json, const std::string& name);
  void read_rows(JsonScanner& json, const std::string& name);
  void read_column(JsonScanner& json, const std::string& name, bool keyed);
  void put_row(const Members& row, const std::string& holder, JsonScanner& json);
  void settle_columns();
  void take_spooled_row(Members& row);
  void take_from_columns(Members& row);

  Place place_;
  Members shared_;
  bool is_row_ = false;
  std::vector<ColumnData> columns_;
  /// Each row is its number of fields, and then a name and a value for each.
  FieldQueue rows_;
  std::string holder_;
  /// For rows that are arrays, as in pandas' orient="split".
  std::vector<std::string> headings_;
};

}  // namespace paretosum::io
