#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "io/cases/record.hpp"

namespace paretosum::io {

struct Line {
  std::string text{};
  std::uint64_t number = 0;
};

/// The lines of a text, whatever ends them, after make_plain.
class Lines {
 public:
  Lines(TextInput& input, FileName file) : input_(input), file_(std::move(file)) {}

  bool next(Line& line);
  /// The lines that next() will give, as far as we look ahead.
  const std::deque<Line>& ahead();

 private:
  bool read(Line& line);

  TextInput& input_;
  FileName file_;
  std::deque<Line> ahead_;
  std::uint64_t count_ = 0;
};

/// Splits at `delimiter`; a space stands for any run of spaces and tabs. False if a quote is left open.
/// It stops one field past the limit on columns.
bool split(const Line& line, char delimiter, std::vector<Field>& fields);

/// Whether `text` starts like `[1] 0.5`.
bool starts_as_printed_by_r(std::string_view text);

}  // namespace paretosum::io
