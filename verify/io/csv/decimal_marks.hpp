#pragma once

#include <optional>

#include "io/cases/record.hpp"
#include "io/text/number_cell.hpp"

namespace paretosum::io {

/// What a file's numbers have shown of its decimal mark, which decides whether 1,234 is over a thousand.
class DecimalMarks {
 public:
  /// `chosen` is the mark that the user gave, or zero. Unless `dots_may_group`, 1.234 has a decimal point.
  DecimalMarks(FileName file, char chosen, bool dots_may_group)
      : file_(std::move(file)), chosen_(chosen), dots_may_group_(dots_may_group) {}

  /// Throws InputError once a file has both a decimal comma and a number like 1.234.
  void note(const Field& field, Mark mark);
  [[nodiscard]] bool is_known() const { return chosen_ != 0 || point_ || comma_; }
  /// Whether a number with this mark must wait for others to settle it.
  [[nodiscard]] bool leaves_open(Mark mark) const {
    return !is_known() && (mark == Mark::unclear_comma || (mark == Mark::unclear_point && dots_may_group_));
  }
  /// The decimal mark of a field that was noted. Throws InputError where the file leaves it open.
  [[nodiscard]] char decimal_of(const Field& field, Mark mark) const;

 private:
  [[noreturn]] void fail_mixed(const Field& unclear, const Field& comma) const;

  FileName file_;
  char chosen_;
  bool dots_may_group_;
  /// The first number of each sort.
  std::optional<Field> point_, comma_, unclear_point_, unclear_comma_;
};

}  // namespace paretosum::io
