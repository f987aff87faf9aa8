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

}  // namespace paretosum::io
