#include "table/spec/spec.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>
#include <span>

#include "batch/auto_points.hpp"
#include "batch/golden_row.hpp"
#include "paretosum/limits.hpp"
#include "system/quoting.hpp"

namespace paretosum::table {
namespace {

using namespace batch;
using Keys = std::span<const std::string_view>;
using Nodes = std::span<const TomlNode>;

constexpr std::uint64_t most_points = 1'000'000'000;

std::vector<std::string_view> spec_keys(bool with_those_of_the_top) {
  std::vector<std::string_view> keys;
  for (const ParameterInfo& entry : parameters()) keys.push_back(entry.name);
  keys.insert(keys.end(), {"quantities", "points", "inputs"});
  if (with_those_of_the_top) keys.insert(keys.end(), {"digits", "format", "grid"});
  return keys;
}

constexpr std::array<std::string_view, 5> rule_keys = {"linear", "logarithmic", "probabilities",
                                                       "tail_probabilities", "count"};

/// The key that a word stands for, where it is no misspelling.
std::string_view key_meant(const std::string& word) {
  static const std::map<std::string, std::string_view> others = {
      {"quantity", "quantities"}, {"x", "points"},        {"precision", "digits"},
      {"version", "format"},      {"log", "logarithmic"}, {"num", "count"}};
  for (const ParameterInfo& entry : parameters()) {
    if (entry.aliases.find(' ' + word + ' ') != std::string_view::npos) return entry.name;
  }
  return others.contains(word) ? others.at(word) : "";
}

void check_spec_keys(const TomlNode& table, Keys allowed) {
  for (const TomlNode& child : table.children) {
    if (std::ranges::count(allowed, child.key) > 0) continue;
    const std::string problem = "unknown key " + io::quote(child.key);
    if (const std::string_view meant = key_meant(child.key); std::ranges::count(allowed, meant) > 0) {
      io::fail_at(child.key_place, fmt::format("{}; did you mean '{}'?", problem, meant));
    }
    const std::vector<std::string_view> at_the_top = spec_keys(true);
    if (std::ranges::count(at_the_top, child.key) == 0) continue;
    io::fail_at(child.key_place, problem + "; it belongs at the top of the file, before any [section]");
  }
  batch::check_keys(table, allowed, fmt::format("; the keys here are {}", fmt::join(allowed, ", ")));
}

std::uint64_t whole_value(const TomlNode& node, unsigned long low, unsigned long high) {
  return parsed(node, [&](const std::string& text) {
    const Number value = parse_number(text);
    const std::string problem =
        fmt::format("{} must be a whole number from {} to {}, not {}", node.key, low, high, io::quote(text));
    if (!value.is_finite() || value.rational().get_den() != 1 || value.rational() < low)
      throw InputError(problem);
    if (value.rational() > high) throw PastLimit(problem);
    return value.rational().get_num().get_ui();
  });
}

class GridReader {
 public:
  explicit GridReader(const Section& section) : section_(section) {}

  Grid read(std::optional<Inputs> inputs) {
    if (const TomlNode* node = section_.find("inputs")) inputs_ = parsed(*node, parse_inputs);
    inputs_ = inputs.value_or(inputs_);
    LawGrid laws(section_, inputs_, [this](const Law& law) {
      const Number top = law.upper_end();
      has_supports_ = has_supports_ && top.is_finite() && top.rational() > law.lower_end();
    });
    const TomlNode* list = section_.find("quantities");
    if (list == nullptr) section_.fail("the key 'quantities' is missing");
    for (const TomlNode& node : elements(*list)) quantities_.push_back(parsed(node, parse_quantity));
    return {std::move(laws), quantities_, read_rules(), inputs_};
  }

 private:
  [[nodiscard]] Number point(const TomlNode& node, bool must_be_probability) const {
    return parsed(node, [&](const std::string& text) {
      Number x = parse_number(text);
      if (must_be_probability && !is_probability(x)) {
        throw InputError("this point is a probability, so it must be from 0 to 1, not " + io::quote(text) +
                         "; give quantities that take other points a [[grid]] of their own");
      }
      return x;
    });
  }

  [[nodiscard]] bool needs_probabilities() const {
    return std::ranges::any_of(quantities_, takes_probability);
  }

  [[nodiscard]] std::shared_ptr<const PointList> listed(Nodes nodes, bool are_probabilities) const {
    std::vector<std::string> texts;
    for (const TomlNode& node : nodes) {
      static_cast<void>(point(node, are_probabilities));
      texts.push_back(node.text);
    }
    return std::make_shared<const PointList>(std::move(texts));
  }

  [[nodiscard]] std::vector<PointRule> read_rules() const {
    const TomlNode* list = section_.find("points");
    if (list == nullptr) return {{.place = section_.own.place}};
    std::vector<PointRule> rules;
    const auto is_rule = [](const TomlNode& node) {
      return node.kind == TomlNode::Kind::table || node.text == "auto";
    };
    for (Nodes rest = elements(*list); !rest.empty();) {
      const auto numbers = static_cast<std::size_t>(std::ranges::find_if(rest, is_rule) - rest.begin());
      PointRule rule;
      if (numbers > 0) {
        rule = {PointRule::Kind::fixed, listed(rest.first(numbers), needs_probabilities())};
      } else if (rest.front().kind == TomlNode::Kind::table) {
        rule = read_rule(rest.front());
      }
      rule.place = rest.front().place;
      rules.push_back(std::move(rule));
      rest = rest.subspan(std::max<std::size_t>(numbers, 1));
    }
    return rules;
  }

  [[nodiscard]] PointRule read_rule(const TomlNode& table) const {
    check_spec_keys(table, rule_keys);
    const TomlNode* count = table.find("count");
    const auto main = std::ranges::find_if(table.children, [&](const TomlNode& c) { return &c != count; });
    const bool is_range = table.find("linear") != nullptr || table.find("logarithmic") != nullptr;
    if (table.children.size() != (is_range ? 2U : 1U) || is_range != (count != nullptr)) {
      io::fail_at(table.place,
                  "a rule for points is { linear = [FROM, TO], count = N }, the same with logarithmic, "
                  "{ probabilities = [...] } or { tail_probabilities = [...] }");
    }
    if (is_range) return read_range(*main, whole_value(*count, 2, most_points));
    for (const Quantity quantity : quantities_) {
      if (info(quantity).argument != QuantityInfo::Argument::frequency) continue;
      io::fail_at(table.place, fmt::format("{} has no points at given probabilities", name(quantity)));
    }
    return {
        main->key == "probabilities" ? PointRule::Kind::probabilities : PointRule::Kind::tail_probabilities,
        listed(elements(*main), true)};
  }

  [[nodiscard]] PointRule read_range(const TomlNode& range, std::uint64_t count) const {
    const bool logarithmic = range.key == "logarithmic";
    if (!logarithmic && range.text == "support") {
      const auto suits = [](Quantity quantity) { return takes_amount(quantity) || is_moment(quantity); };
      if (!has_supports_ || !std::ranges::all_of(quantities_, suits)) {
        io::fail_at(range.place,
                    "\"support\" needs bounded models whose sums have a largest value above their least, and "
                    "quantities whose x is a value of the sum");
      }
      return {.kind = PointRule::Kind::support, .count = count};
    }
    const Nodes ends = elements(range);
    if (ends.size() != 2) io::fail_at(range.place, range.key + " takes two ends, such as [1, 100]");
    const Number from = point(ends[0], needs_probabilities());
    const Number to = point(ends[1], needs_probabilities());
    if (!from.is_finite() || !to.is_finite() || from == to) {
      io::fail_at(range.place, "the ends of a range must be finite, and differ");
    }
    if (logarithmic && (from.sign() <= 0 || to.sign() <= 0)) {
      io::fail_at(range.place, "the ends of a logarithmic range must be greater than 0");
    }
    return {PointRule::Kind::fixed,
            std::make_shared<const PointList>(from.rational(), to.rational(), count, logarithmic, inputs_)};
  }

  Section section_;
  Inputs inputs_ = Inputs::binary64;
  std::vector<Quantity> quantities_;
  bool has_supports_ = true;
};

void check_spec_format(const TomlNode& node) {
  for (int format = 1; format <= newest_format(); ++format) {
    if (node.text == std::to_string(format)) return;
  }
  io::fail_at(node.place, fmt::format("this version reads specs of format 1 to {}, not {}", newest_format(),
                                      io::quote(node.text)));
}

}  // namespace

Spec parse_spec(std::string text, const std::string& name, std::optional<Inputs> inputs) {
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  std::erase(text, '\r');
  const TomlNode top = parse_toml(text, name);
  if (const TomlNode* format = top.find("format")) check_spec_format(*format);
  check_spec_keys(top, spec_keys(true));
  Spec spec{.text = std::move(text)};
  if (const TomlNode* digits = top.find("digits")) {
    spec.digits = static_cast<int>(whole_value(*digits, 1, limits::digits));
  }
  const TomlNode* grids = top.find("grid");
  for (const TomlNode& grid : elements(grids != nullptr ? *grids : top)) {
    if (grid.kind != TomlNode::Kind::table) io::fail_at(grid.place, "a grid is a section headed [[grid]]");
    if (grids != nullptr) check_spec_keys(grid, spec_keys(false));
    const LawGrid& laws = spec.grids.emplace_back(GridReader({grid, top}).read(inputs)).laws;
    spec.law_count += laws.size();
    spec.format = std::max(spec.format, laws.format());
  }
  if (spec.law_count > most_laws) {
    throw PastLimit(fmt::format("{}: a spec may have at most {} laws", io::printable(name), most_laws));
  }
  return spec;
}

}  // namespace paretosum::table
