#pragma once

#include <optional>
#include <string_view>

#include "paretosum/parameters.hpp"

namespace paretosum::io {

/// What the words of a heading suggest of a column that we do not read. A hint never makes us read a column:
/// it only decides whether passing over it is safe.
struct Hint {
  /// A tool's name heads its results in a row, but elsewhere its version.
  enum class Kind { unknown, bookkeeping, parameter, result, tool, reference };

  Kind kind = Kind::unknown;
  Parameter parameter{};
  /// The name that the heading seems to misspell, if it does.
  std::string_view meant{};
  /// Of a result or a reference such as `cdf_mine`.
  std::optional<Quantity> quantity{};

  [[nodiscard]] bool is_doubtful() const { return kind == Kind::parameter || kind == Kind::result; }
};

Hint hint_of(std::string_view heading);

/// Whether nobody would put results under this heading, as with `id` and `rel_error`, but not `test`.
bool is_surely_bookkeeping(std::string_view heading);
/// Whether a word of it speaks of results or of a tool, whatever the others suggest.
bool speaks_of_results(std::string_view heading);
/// Whether it asks for words and not for numbers, as `cdf_method` does.
bool asks_for_words(std::string_view heading);

}  // namespace paretosum::io
