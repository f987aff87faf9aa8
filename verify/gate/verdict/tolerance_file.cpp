#include <fmt/core.h>

#include <algorithm>

#include "gate/verdict/tolerance.hpp"
#include "io/text/suggest.hpp"
#include "io/text/writing.hpp"
#include "table/spec/spec_tree.hpp"

namespace paretosum::gate {
namespace {

using table::SpecNode;

constexpr std::array<std::string_view, 2> tolerance_file_keys{"version", "rule"};
constexpr std::array<std::string_view, 7> rule_keys{"quantity", "region",    "max_ulps",   "rtol",
                                                    "atol",     "condition", "allow_noise"};

Region parse_region(std::string_view text) {
  std::string hyphenated(text);
  std::replace(hyphenated.begin(), hyphenated.end(), ' ', '-');
  std::replace(hyphenated.begin(), hyphenated.end(), '_', '-');
  const auto* found = std::find(region_names.begin(), region_names.end(), hyphenated);
  if (found == region_names.end()) {
    throw InputError(fmt::format(
        "unknown region {}; it must be left-tail, body, near-knots, right-tail or outside", io::quote(text)));
  }
  return static_cast<Region>(found - region_names.begin());
}

void refuse_unknown_keys(const SpecNode& table, std::span<const std::string_view> known,
                         std::string_view advice) {
  for (const SpecNode& child : table.children) {
    if (std::find(known.begin(), known.end(), child.key) != known.end()) continue;
    const std::string suggestion = io::did_you_mean(child.key, known);
    io::fail_at(child.key_place, fmt::format("unknown key {}{}", io::quote(child.key),
                                             suggestion.empty() ? advice : suggestion));
  }
}

template <class Parse>
auto parsed_node(const SpecNode& node, const std::string& requirement, Parse parse) {
  if (node.kind != SpecNode::Kind::text) io::fail_at(node.place, requirement);
  try {
    return parse(node.text);
  } catch (const InputError& error) {
    io::fail_at(node.place, error.what());
  }
}

std::optional<Rational> limit_in(const SpecNode& rule, const std::string& key) {
  const SpecNode* node = rule.find(key);
  if (node == nullptr) return std::nullopt;
  return parsed_node(*node, key + " must be a number",
                     [&key](std::string_view text) { return parse_limit(key, text); });
}

template <class Name>
std::vector<Name> names_in(const SpecNode& rule, const std::string& key, Name (*parse)(std::string_view)) {
  const SpecNode* node = rule.find(key);
  if (node == nullptr) return {};
  const std::string requirement = key + " must be a name, or a list of names";
  if (node->kind != SpecNode::Kind::list || node->children.empty())
    return {parsed_node(*node, requirement, parse)};
  std::vector<Name> names;
  for (const SpecNode& item : node->children) names.push_back(parsed_node(item, requirement, parse));
  return names;
}

ToleranceRule parse_rule(const SpecNode& rule) {
  if (rule.kind != SpecNode::Kind::table) io::fail_at(rule.place, "a rule starts with a line [[rule]]");
  refuse_unknown_keys(rule, rule_keys,
                      "; a rule has quantity, region, max_ulps, rtol, atol, condition and allow_noise");
  Tolerance tolerance{limit_in(rule, "max_ulps"), limit_in(rule, "rtol"), limit_in(rule, "atol"),
                      limit_in(rule, "condition")};
  if (const SpecNode* noise = rule.find("allow_noise")) {
    if (noise->text != "true" && noise->text != "false")
      io::fail_at(noise->place, "allow_noise must be true or false");
    tolerance.allow_noise = noise->text == "true";
  }
  if (!tolerance.has_limits() && !tolerance.condition && !tolerance.allow_noise) {
    io::fail_at(rule.place, "this rule sets nothing; give max_ulps, rtol, atol, condition or allow_noise");
  }
  return {names_in(rule, "quantity", parse_quantity), names_in(rule, "region", parse_region), tolerance};
}

}  // namespace

std::vector<ToleranceRule> parse_tolerance_rules(const std::string& toml, const std::string& file_name) {
  const SpecNode root = table::parse_toml(toml, file_name);
  if (const SpecNode* version = root.find("version"); version != nullptr && version->text != "1") {
    io::fail_at(version->place, "this program reads tolerance files of version 1 only");
  }
  refuse_unknown_keys(root, tolerance_file_keys, "; tolerances stand under a line [[rule]]");
  const SpecNode* list = root.find("rule");
  if (list == nullptr || list->kind != SpecNode::Kind::list || list->children.empty()) {
    io::fail_at({root.place.file}, "a tolerance file needs at least one [[rule]]");
  }
  std::vector<ToleranceRule> rules;
  for (const SpecNode& rule : list->children) rules.push_back(parse_rule(rule));
  return rules;
}

}  // namespace paretosum::gate
