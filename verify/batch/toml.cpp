#include "batch/toml.hpp"

#include <fmt/core.h>

#include <algorithm>

// Compiled in, since loading the shared library would slow the start of every command. Some of its assertions
// fail on bad input that it goes on to refuse, and NDEBUG would make them assumptions of the optimiser.
#define TOML_HEADER_ONLY 1
#define TOML_ENABLE_FORMATTERS 0
#define TOML_ASSERT(condition) static_cast<void>(0)
#pragma push_macro("NDEBUG")
#undef NDEBUG
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")

#include "batch/toml_guard.hpp"
#include "io/text/suggest.hpp"
#include "system/quoting.hpp"

namespace paretosum::batch {
namespace {

class TreeBuilder {
 public:
  TreeBuilder(const std::string& text, const std::string& name)
      : file_(std::make_shared<const std::string>(name)) {
    for (const char byte : text) {
      const bool continues_a_character = (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U;
      if (!continues_a_character) characters_ += byte;
      if (byte == '\n') line_starts_.push_back(characters_.size());
    }
  }

  [[nodiscard]] io::Place place(const toml::source_region& region) const {
    return {file_, region.begin.line, region.begin.column};
  }

  [[nodiscard]] TomlNode convert(const toml::node& source) const {  // NOLINT(misc-no-recursion)
    TomlNode node{.place = place(source.source())};
    if (const toml::table* table = source.as_table()) {
      node.kind = TomlNode::Kind::table;
      for (const auto& [key, value] : *table) {
        TomlNode& child = node.children.emplace_back(convert(value));
        child.key = key.str();
        child.key_place = place(key.source());
      }
    } else if (const toml::array* array = source.as_array()) {
      node.kind = TomlNode::Kind::list;
      for (const toml::node& element : *array) node.children.push_back(convert(element));
    } else if (source.is_string() || source.is_number()) {
      node.kind = TomlNode::Kind::text;
      node.text = text_of(source);
    } else if (const auto* boolean = source.as_boolean()) {
      node.text = boolean->get() ? "true" : "false";
    }
    return node;
  }

 private:
  [[nodiscard]] std::string text_of(const toml::node& source) const {
    if (const auto* string = source.as_string()) return string->get();
    if (const auto* integer = source.as_integer()) return std::to_string(integer->get());
    const toml::source_position begin = source.source().begin;
    const std::size_t start = line_starts_.at(begin.line - 1) + begin.column - 1;
    std::string text = characters_.substr(start, characters_.find_first_of(" \t\r\n,]}#", start) - start);
    std::erase(text, '_');
    return text.starts_with('+') ? text.substr(1) : text;
  }

  std::shared_ptr<const std::string> file_;
  /// One byte for each character, which is how toml++ counts columns.
  std::string characters_;
  std::vector<std::size_t> line_starts_{0};
};

}  // namespace

const TomlNode* TomlNode::find(std::string_view wanted) const {
  for (const TomlNode& child : children) {
    if (child.key == wanted) return &child;
  }
  return nullptr;
}

TomlNode parse_toml(const std::string& text, const std::string& name) {
  guard_toml(text, name);
  const TreeBuilder builder(text, name);
  try {
    return builder.convert(toml::parse(text));
  } catch (const toml::parse_error& error) {
    io::fail_at(
        builder.place(error.source()),
        "this is not valid TOML: " + io::printable(error.description()) +
            "\nNames go in quotes, and so do numbers that TOML lacks, such as \"1/3\" and \"1e400\".");
  }
}

void check_keys(const TomlNode& table, std::span<const std::string_view> allowed, std::string_view advice) {
  for (const TomlNode& child : table.children) {
    if (std::ranges::count(allowed, child.key) > 0) continue;
    const std::string suggestion = io::did_you_mean(child.key, allowed);
    io::fail_at(child.key_place, fmt::format("unknown key {}{}", io::quote(child.key),
                                             suggestion.empty() ? advice : suggestion));
  }
}

std::span<const TomlNode> elements(const TomlNode& node) {
  if (node.kind != TomlNode::Kind::list) return {&node, 1};
  if (node.children.empty()) io::fail_at(node.place, "this list is empty");
  return node.children;
}

}  // namespace paretosum::batch
