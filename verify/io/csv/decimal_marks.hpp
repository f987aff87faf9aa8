#pragma once

#include <optional>

#include "io/cases/record.hpp"
#include "io/text/number_cell.hpp"

namespace paretosum::io {

/// What a file's numbers have shown of its decimal mark, which decides whether 1,234 is over a thousand.
class DecimalMarks {
 public:
  explicit DecimalMarks(FileName file) : file_(std::move(file)) {}

  /// Throws InputError once a file has both a decimal comma and a number like 1.234.
  void note(const Field& field, Mark mark);
  [[nodiscard]] bool is_known() const { return point_ || comma_; }
  /// The decimal mark of a field that was noted. Throws InputError where the file leaves it open.
  [[nodiscard]] char decimal_of(const Field& field, Mark mark) const;

 private:
  [[noreturn]] void fail_mixed(const Field& unclear, const Field& comma) const;

  FileName file_;
  /// The first number of each sort.
  std::optional<Field> point_, comma_, unclear_point_, unclear_comma_;
};

}  // namespace paretosum::io
