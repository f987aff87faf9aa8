#include "table/spec/spec.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <span>

#include "batch/auto_points.hpp"
#include "batch/toml.hpp"
#include "paretosum/limits.hpp"
#include "system/quoting.hpp"

namespace paretosum::table {
namespace {

using Keys = std::span<const std::string_view>;
using Nodes = std::span<const TomlNode>;

constexpr std::uint64_t most_laws = 1'000'000'000;
constexpr std::uint64_t most_points = 1'000'000'000;

/// All but the last three may also stand in a grid.
constexpr std::array<std::string_view, 12> spec_keys = {
    "model", "n", "alpha", "beta", "mu", "tau", "quantities", "points", "inputs", "digits", "format", "grid"};
constexpr std::array<std::string_view, 5> rule_keys = {"linear", "logarithmic", "probabilities",
                                                       "tail_probabilities", "count"};
/// Words that are no misspellings, each with the key that it stands for.
constexpr std::array<std::array<std::string_view, 2>, 9> other_words = {{{"quantity", "quantities"},
                                                                         {"x", "points"},
                                                                         {"shape", "alpha"},
                                                                         {"scale", "beta"},
                                                                         {"loc", "mu"},
                                                                         {"precision", "digits"},
                                                                         {"version", "format"},
                                                                         {"log", "logarithmic"},
                                                                         {"num", "count"}}};

void check_spec_keys(const TomlNode& table, Keys allowed) {
  for (const TomlNode& child : table.children) {
    if (std::ranges::count(allowed, child.key) > 0) continue;
    const std::string problem = "unknown key " + io::quote(child.key);
    for (const auto& [word, meant] : other_words) {
      if (child.key != word || std::ranges::count(allowed, meant) == 0) continue;
      io::fail_at(child.key_place, fmt::format("{}; did you mean '{}'?", problem, meant));
    }
    if (std::ranges::count(spec_keys, child.key) == 0) continue;
    io::fail_at(child.key_place, problem + "; it belongs at the top of the file, before any [section]");
  }
  batch::check_keys(table, allowed, fmt::format("; the keys here are {}", fmt::join(allowed, ", ")));
}

std::uint64_t whole_value(const TomlNode& node, std::uint64_t low, std::uint64_t high) {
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

/// Reads one grid, whose keys default to those at the top of the file.
class GridReader {
 public:
  GridReader(const TomlNode& own, const TomlNode& top) : own_(own), top_(top) {}

  Grid read(std::optional<Inputs> inputs) {
    if (const TomlNode* node = find("inputs")) grid_.inputs = parsed(*node, parse_inputs);
    grid_.inputs = inputs.value_or(grid_.inputs);
    for (const TomlNode& node : elements(require("model"))) grid_.models.push_back(parsed(node, parse_model));
    grid_.n = parameter(&require("n"), &LawText::n);
    grid_.alpha = parameter(&require("alpha"), &LawText::alpha);
    grid_.beta = parameter(find("beta"), &LawText::beta);
    grid_.mu = parameter(find("mu"), &LawText::mu);
    read_bounds();
    for (const TomlNode& node : elements(require("quantities"))) {
      grid_.quantities.push_back(parsed(node, parse_quantity));
    }
    read_rules();
    return std::move(grid_);
  }

 private:
  static constexpr LawText plain_law{"unbounded", "1", "1", "1", "0", "inf"};

  [[nodiscard]] const TomlNode* find(std::string_view key) const {
    const TomlNode* node = own_.find(key);
    return node != nullptr ? node : top_.find(key);
  }

  [[nodiscard]] const TomlNode& require(std::string_view key) const {
    const TomlNode* node = find(key);
    if (node != nullptr) return *node;
    const std::string where = &own_ == &top_ ? io::printable(*own_.place.file) : to_string(own_.place);
    throw InputError(fmt::format("{}: the key '{}' is missing", where, key));
  }

  /// Each value is tried in a law that is otherwise valid, so that an error has one place.
  [[nodiscard]] std::vector<std::string> parameter(const TomlNode* list, std::string_view LawText::*member,
                                                   LawText law = plain_law) const {
    if (list == nullptr) return {std::string(law.*member)};
    std::vector<std::string> texts;
    for (const TomlNode& node : elements(*list)) {
      parsed(node, [&](const std::string& text) {
        if (text.empty()) throw InputError("this number is empty");
        law.*member = text;
        return parse_law(law, grid_.inputs);
      });
      texts.push_back(node.text);
    }
    return texts;
  }

  void read_bounds() {
    const auto bounded = std::ranges::find_if(grid_.models, [](Model m) { return m != Model::unbounded; });
    if (bounded == grid_.models.end()) {
      grid_.tau = parameter(own_.find("tau"), &LawText::tau);
      return;
    }
    for (const std::string& mu : grid_.mu) {
      grid_.tau = parameter(&require("tau"), &LawText::tau, {name(*bounded), "1", "1", "1", mu, ""});
    }
  }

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
    return std::ranges::any_of(grid_.quantities, takes_probability);
  }

  [[nodiscard]] std::shared_ptr<const PointList> listed(Nodes nodes, bool are_probabilities) const {
    std::vector<std::string> texts;
    for (const TomlNode& node : nodes) {
      static_cast<void>(point(node, are_probabilities));
      texts.push_back(node.text);
    }
    return std::make_shared<const PointList>(std::move(texts));
  }

  void read_rules() {
    const TomlNode* list = find("points");
    if (list == nullptr) grid_.rules.push_back({.place = own_.place});
    const auto is_rule = [](const TomlNode& node) {
      return node.kind == TomlNode::Kind::table || node.text == "auto";
    };
    for (Nodes rest = list != nullptr ? elements(*list) : Nodes{}; !rest.empty();) {
      const auto numbers = static_cast<std::size_t>(std::ranges::find_if(rest, is_rule) - rest.begin());
      PointRule rule;
      if (numbers > 0) {
        rule = {PointRule::Kind::fixed, listed(rest.first(numbers), needs_probabilities())};
      } else if (rest.front().kind == TomlNode::Kind::table) {
        rule = read_rule(rest.front());
      }
      rule.place = rest.front().place;
      grid_.rules.push_back(std::move(rule));
      rest = rest.subspan(std::max<std::size_t>(numbers, 1));
    }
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
    for (const Quantity quantity : grid_.quantities) {
      if (takes_amount(quantity) || takes_probability(quantity)) continue;
      io::fail_at(table.place, fmt::format("{} has no points at given probabilities", name(quantity)));
    }
    return {
        main->key == "probabilities" ? PointRule::Kind::probabilities : PointRule::Kind::tail_probabilities,
        listed(elements(*main), true)};
  }

  [[nodiscard]] PointRule read_range(const TomlNode& range, std::uint64_t count) const {
    const bool logarithmic = range.key == "logarithmic";
    if (!logarithmic && range.text == "support") {
      if (std::ranges::count(grid_.models, Model::unbounded) > 0 ||
          !std::ranges::all_of(grid_.quantities, takes_amount)) {
        io::fail_at(range.place,
                    "\"support\" needs bounded models, and quantities whose x is a value of the sum");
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
    return {PointRule::Kind::fixed, std::make_shared<const PointList>(from.rational(), to.rational(), count,
                                                                      logarithmic, grid_.inputs)};
  }

  const TomlNode& own_;
  const TomlNode& top_;
  Grid grid_;
};

/// Saturates just past the limit.
std::uint64_t laws_of_model(const Grid& grid, Model model) {
  std::uint64_t count = model == Model::unbounded ? 1 : grid.tau.size();
  for (const auto* list : {&grid.n, &grid.alpha, &grid.beta, &grid.mu}) {
    count = std::min(count * list->size(), most_laws + 1);
  }
  return count;
}

}  // namespace

std::uint64_t Grid::law_count() const {
  std::uint64_t count = 0;
  for (const Model model : models) count += laws_of_model(*this, model);
  return count;
}

io::LawCells Grid::law(std::uint64_t index) const {
  auto model = models.begin();
  for (; index >= laws_of_model(*this, *model); ++model) index -= laws_of_model(*this, *model);
  const auto pick = [&index](const std::vector<std::string>& list) {
    return list[std::exchange(index, index / list.size()) % list.size()];
  };
  io::LawCells cells{.model = std::string(name(*model))};
  cells.tau = *model == Model::unbounded ? "inf" : pick(tau);
  cells.mu = pick(mu);
  cells.beta = pick(beta);
  cells.alpha = pick(alpha);
  cells.n = pick(n);
  return cells;
}

std::uint64_t Spec::law_count() const {
  std::uint64_t count = 0;
  for (const Grid& grid : grids) count += grid.law_count();
  return count;
}

Spec parse_spec(std::string text, const std::string& name, std::optional<Inputs> inputs) {
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  std::erase(text, '\r');
  const TomlNode top = parse_toml(text, name);
  if (const TomlNode* format = top.find("format"); format != nullptr && format->text != "1") {
    io::fail_at(format->place, "this version reads specs of format 1, not " + io::quote(format->text));
  }
  check_spec_keys(top, spec_keys);
  Spec spec{.text = std::move(text)};
  if (const TomlNode* digits = top.find("digits")) {
    spec.digits = static_cast<int>(whole_value(*digits, 1, limits::digits));
  }
  const TomlNode* grids = top.find("grid");
  for (const TomlNode& grid : elements(grids != nullptr ? *grids : top)) {
    if (grid.kind != TomlNode::Kind::table) io::fail_at(grid.place, "a grid is a section headed [[grid]]");
    if (grids != nullptr) check_spec_keys(grid, Keys(spec_keys).first(spec_keys.size() - 3));
    spec.grids.push_back(GridReader(grid, top).read(inputs));
  }
  if (spec.law_count() > most_laws) {
    throw PastLimit(fmt::format("{}: a spec may have at most {} laws", io::printable(name), most_laws));
  }
  return spec;
}

}  // namespace paretosum::table
