#pragma once

#include "io/cases/record.hpp"

namespace paretosum::io {

/// Consumes nothing. A title such as `[run 3]` is not JSON.
bool starts_as_json(TextInput& input);

/// Pulls JSON a token at a time. nlohmann/json's SAX interface cannot serve here. It refuses the NaN and
/// Infinity that Python writes, which a gate must see, and 1e999, which is beyond a double. It gives no line
/// for a value, limits no string's length, and only pushes, so that each row could be had only through a
/// thread.
class JsonScanner {
 public:
  JsonScanner(TextInput& input, FileName file) : input_(input), file_(std::move(file)) {}

  /// The first character of the next token, or zero at the end.
  char peek();
  bool at_scalar() { return peek() != '[' && peek() != '{'; }

  /// Enters the array or object that comes next.
  void open();
  /// Whether the innermost array or object has another item. If not, leaves it.
  bool more();
  /// A member's name, and its colon.
  void key(Field& field);
  /// A string, or a bare word such as a number.
  void scalar(Field& field);
  /// Sets `first_number` from the value, if it is empty.
  void skip_value(std::string& first_number);

  /// The lines so far that hold only a comment.
  [[nodiscard]] std::uint64_t remarks() const { return remarks_; }
  [[nodiscard]] Place place() const { return {file_, line_, column_}; }
  /// Names what stands at this place instead.
  [[noreturn]] void fail_expected(std::string_view what);

 private:
  void advance(std::size_t count);
  template <class Test>
  void append_until(Test is_end, std::string& text);
  void read_string(std::string& text);
  void read_escape(std::string& text);

  TextInput& input_;
  FileName file_;
  std::uint64_t line_ = 1, column_ = 1, last_token_line_ = 0, remarks_ = 0;
  /// The bracket that closes each open array or object.
  std::string closers_;
  bool first_item_ = false;
};

}  // namespace paretosum::io
