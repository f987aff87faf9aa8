#pragma once

#include <string>
#include <vector>

#include "io/cases/row.hpp"

namespace paretosum::table {

/// A TOML value, with each number as it was written, since a double would lose what `0.9` means.
struct SpecNode {
  enum class Kind { text, list, table, other };

  Kind kind = Kind::other;
  /// A string, a number, or a boolean (whose kind is `other`).
  std::string text{};
  std::vector<SpecNode> children{};
  io::Place place{};
  /// For a table's child.
  std::string key{};
  io::Place key_place{};

  /// A table's child, or null.
  [[nodiscard]] const SpecNode* find(std::string_view wanted) const;
};

/// Throws InputError.
SpecNode parse_toml(const std::string& text, const std::string& name);

}  // namespace paretosum::table
