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
  /// How many, at the end, come from the object around the row.
  std::size_t shared = 0;

  void clear();
  /// Throws InputError past the limits.
  void add_within_limits(const JsonScanner& json, std::string name, Field field);
  /// Reads the scalar that comes next.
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

}  // namespace paretosum::io
