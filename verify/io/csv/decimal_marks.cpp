#include "io/csv/decimal_marks.hpp"

#include <fmt/core.h>

#include "system/quoting.hpp"

namespace paretosum::io {

void DecimalMarks::note(const Field& field, Mark mark) {
  if (chosen_ != 0) return;
  const auto keep_first = [&](Mark sort, std::optional<Field>& first) {
    if (mark == sort && !first && looks_like_number(field.text)) first = field;
  };
  keep_first(Mark::point, point_);
  keep_first(Mark::comma, comma_);
  keep_first(Mark::unclear_point, unclear_point_);
  keep_first(Mark::unclear_comma, unclear_comma_);
  if (comma_ && unclear_point_) fail_mixed(*unclear_point_, *comma_);
  if (comma_ && point_ && unclear_comma_) fail_mixed(*unclear_comma_, *comma_);
}

void DecimalMarks::fail_mixed(const Field& unclear, const Field& comma) const {
  fail_at(
      {file_, unclear.line, unclear.column},
      fmt::format(
          "{} is ambiguous: the file has both points and decimal commas ({} on line {}); write all numbers "
          "with one decimal mark, or give --decimal-mark point or comma",
          quote(unclear.text), quote(comma.text), comma.line));
}

char DecimalMarks::decimal_of(const Field& field, Mark mark) const {
  if (chosen_ != 0) return chosen_;
  if (!leaves_open(mark)) return mark == Mark::comma || (mark == Mark::unclear_comma && comma_) ? ',' : '.';
  fail_at(
      {file_, field.line, field.column},
      fmt::format(
          "{} is ambiguous: its {} may be a decimal mark or separate thousands, and no other number shows "
          "which; say which the file has, with --decimal-mark point or --decimal-mark comma",
          quote(field.text), mark == Mark::unclear_comma ? "comma" : "dot"));
}

}  // namespace paretosum::io
