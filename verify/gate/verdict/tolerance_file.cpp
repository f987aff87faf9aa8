#include <fmt/core.h>

#include <algorithm>

#include "batch/toml.hpp"
#include "gate/verdict/tolerance.hpp"
#include "system/quoting.hpp"

namespace paretosum::gate {
namespace {

using batch::TomlNode;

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

std::optional<Rational> limit_in(const TomlNode& rule, const std::string& key) {
  const TomlNode* node = rule.find(key);
  if (node == nullptr) return std::nullopt;
  return batch::parsed(*node, [&key](std::string_view text) { return parse_limit(key, text); });
}

template <class Name>
std::vector<Name> names_in(const TomlNode& rule, const std::string& key, Name (*parse)(std::string_view)) {
  std::vector<Name> names;
  if (const TomlNode* node = rule.find(key)) {
    for (const TomlNode& item : batch::elements(*node)) names.push_back(batch::parsed(item, parse));
  }
  return names;
}

ToleranceRule parse_rule(const TomlNode& rule) {
  if (rule.kind != TomlNode::Kind::table) io::fail_at(rule.place, "a rule starts with a line [[rule]]");
  batch::check_keys(rule, rule_keys,
                    "; a rule has quantity, region, max_ulps, rtol, atol, condition and allow_noise");
  Tolerance tolerance{limit_in(rule, "max_ulps"), limit_in(rule, "rtol"), limit_in(rule, "atol"),
                      limit_in(rule, "condition")};
  if (const TomlNode* noise = rule.find("allow_noise")) {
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
  const TomlNode root = batch::parse_toml(toml, file_name);
  if (const TomlNode* version = root.find("version"); version != nullptr && version->text != "1") {
    io::fail_at(version->place, "this program reads tolerance files of version 1 only");
  }
  batch::check_keys(root, tolerance_file_keys, "; tolerances stand under a line [[rule]]");
  const TomlNode* list = root.find("rule");
  if (list == nullptr || list->kind != TomlNode::Kind::list || list->children.empty()) {
    io::fail_at({root.place.file}, "a tolerance file needs at least one [[rule]]");
  }
  std::vector<ToleranceRule> rules;
  for (const TomlNode& rule : list->children) rules.push_back(parse_rule(rule));
  return rules;
}

}  // namespace paretosum::gate
