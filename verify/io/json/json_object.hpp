#pragma once

#include "io/cases/vocabulary.hpp"
#include "io/json/members.hpp"

namespace paretosum::io {

/// One object: a row itself, or a holder of rows or columns whose single values apply to each row.
/// Those may follow the rows, so the rows wait in a spool until the object ends.
/// A member that is none of these stays as a single value such as `[0.9 ...]`, so that it is never lost
/// unseen.
class JsonObject {
 public:
  JsonObject(JsonScanner& json, const Vocabulary& vocabulary) : json_(json), vocabulary_(vocabulary) {}

  void read();
  /// False once all rows are taken.
  bool take(Members& row);

 private:
  struct ColumnData {
    std::string name;
    /// Each value follows its key, which is empty in an array.
    FieldQueue cells{};

    [[nodiscard]] std::uint64_t size() const { return cells.size() / 2; }
  };
  /// Where members go. The names of those in an object that we do not know start with its name.
  struct Target {
    Members& members;
    bool may_hold_rows = false;
    std::string prefix{};
  };

  bool next_key(Field& key);
  void read_members(const Target& target);
  void read_member(const Target& target, const std::string& key);
  void read_object(const Target& target, const std::string& name);
  void read_array(const Target& target, const std::string& name);
  void read_rows(const std::string& name);
  void read_column(const std::string& name, Field* key);
  void pass_over_items(Members& members, const std::string& name, bool keyed);
  void put_row(const Members& row, const std::string& holder);
  void settle_columns();
  void take_spooled_row(Members& row);
  void take_from_columns(Members& row);

  JsonScanner& json_;
  const Vocabulary& vocabulary_;
  Place place_;
  Members shared_;
  bool is_row_ = false;
  std::vector<ColumnData> columns_;
  /// The first key of a column that is an object, which tells other such columns.
  std::string index_key_;
  /// Each row is its number of fields, and then a name and a value for each.
  FieldQueue rows_;
  std::string holder_;
  /// For rows that are arrays, as in pandas' orient="split".
  std::vector<std::string> headings_;
};

}  // namespace paretosum::io
