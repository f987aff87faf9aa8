#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/text/text_input.hpp"
#include "paretosum/law.hpp"

namespace paretosum::cli {

struct Point {
  /// In the syntax of parse_number.
  std::string text{};
  /// Rounded as the inputs ask.
  Number x{};
};

/// Gives the points of `eval` one at a time, so that memory does not grow with them. An argument is a number,
/// a range FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR, or `-` for the numbers on standard input.
class EvalPoints {
 public:
  /// Throws InputError for any argument that is mistyped, so that it is refused before any work.
  EvalPoints(const std::vector<std::string>& arguments, Inputs inputs, const Stop& stop);

  /// Throws InputError, also if there turn out to be no points at all.
  std::optional<Point> next();

 private:
  struct Range {
    Rational at, to, step;
    bool multiplies;
  };
  struct Argument {
    std::string text;
    std::optional<Range> range;
  };

  static Range parse_range(const std::string& text);
  [[nodiscard]] Point parse(std::string text) const;
  /// Empty once `argument` is used up.
  std::string take_from(Argument& argument);
  std::string next_word();

  std::vector<Argument> arguments_;
  std::size_t current_ = 0;
  bool gave_any_ = false;
  Inputs inputs_;
  Stop stop_;
  std::unique_ptr<io::Source> source_;
  std::optional<io::TextInput> input_;
};

}  // namespace paretosum::cli
