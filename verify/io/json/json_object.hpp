#pragma once

#include <string>
#include <vector>

#include "io/json/json_scanner.hpp"
#include "io/text/spool.hpp"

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
    Spool cells{};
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
  Spool rows_;
  std::string holder_;
  /// For rows that are arrays, as in pandas' orient="split".
  std::vector<std::string> headings_;
};

}  // namespace paretosum::io
