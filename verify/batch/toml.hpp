#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/cases/row.hpp"
#include "paretosum/errors.hpp"

namespace paretosum::batch {

/// A TOML value, with each number as it was written, since a double would lose what `0.9` means.
struct TomlNode {
  enum class Kind { text, list, table, other };

  Kind kind = Kind::other;
  /// A string, a number, or a boolean (whose kind is `other`).
  std::string text{};
  std::vector<TomlNode> children{};
  io::Place place{};
  /// For a table's child.
  std::string key{};
  io::Place key_place{};

  /// A table's child, or null.
  [[nodiscard]] const TomlNode* find(std::string_view wanted) const;
};

/// Throws InputError. Text beyond the limits in docs/reference/tables.md, "Specs", is refused before it is
/// parsed.
TomlNode parse_toml(const std::string& text, const std::string& name);

/// Refuses a key that is not `allowed`. The message suggests the nearest, or else ends in `advice`.
void check_keys(const TomlNode& table, std::span<const std::string_view> allowed, std::string_view advice);

/// The elements of a list, which must have some, or a lone value as a list of one.
std::span<const TomlNode> elements(const TomlNode& node);

/// Gives the text of a number or a string to `parse`, and puts the value's place before any complaint.
template <class Parse>
auto parsed(const TomlNode& node, const Parse& parse) {
  if (node.kind != TomlNode::Kind::text) io::fail_at(node.place, "expected one number, or a name in quotes");
  try {
    return parse(node.text);
  } catch (const PastLimit& error) {
    throw PastLimit(to_string(node.place) + ": " + error.what());
  } catch (const InputError& error) {
    io::fail_at(node.place, error.what());
  }
}

}  // namespace paretosum::batch
