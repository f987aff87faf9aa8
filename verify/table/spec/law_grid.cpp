#include "table/spec/law_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "system/quoting.hpp"

namespace paretosum::table {
namespace {

using batch::TomlNode;
/// A node for each parameter that is given.
using Given = std::map<Parameter, const TomlNode*>;

constexpr std::size_t most_blocks = 1000;

/// The word, a model or a kind of count, that says whether a law has any use for this parameter.
Parameter deciding_word(Parameter parameter) {
  return name(parameter).starts_with("count_") ? Parameter::count : Parameter::model;
}

bool has_use_for(const LawCells& words, Parameter parameter) {
  using enum Parameter;
  if (parameter == tau || parameter == cover) return words[model] != name(Model::unbounded);
  if (deciding_word(parameter) == model) return true;
  if (words[count] == name(CountKind::poisson)) return parameter == count_mean;
  return words.has(count) && (parameter != count_mean || words[count] != name(CountKind::binomial));
}

/// A grid's own keys replace the top's in any form: `count` replaces `n`, and `beta` with `mu` replace
/// `minimum`.
bool is_replaced(const Section& section, const ParameterInfo& entry) {
  const auto is_set = [&](const ParameterInfo& wanted) {
    return std::ranges::any_of(parameters(), [&](const ParameterInfo& own) {
      return section.own.find(own.name) != nullptr && (own.id == wanted.id || are_rivals(own.id, wanted.id));
    });
  };
  return is_set(entry) && std::ranges::all_of(parameters(), [&](const ParameterInfo& part) {
           return entry.form_of.find(fmt::format(" {} ", part.name)) == std::string_view::npos ||
                  is_set(part);
         });
}

Given given_lists(const Section& section) {
  Given lists;
  for (const ParameterInfo& entry : parameters()) {
    const TomlNode* list = (is_replaced(section, entry) ? section.own : section.top).find(entry.name);
    if (list != nullptr) lists[entry.id] = list;
  }
  return lists;
}

std::string cell_text(const ParameterInfo& entry, const std::string& text) {
  if (text.empty()) throw InputError(fmt::format("this {} is empty", entry.name));
  return text;
}

/// Finds the first law of a product that is not valid.
class LawChecker {
 public:
  const Section& section;
  Inputs inputs;
  const std::function<void(const Law&)>& check;

  /// Each value is tried once. What is asked of several together, such as mu < tau, is monotone in each, so
  /// it holds everywhere if it holds at the corners of the product.
  void check_product(const Given& lists) const {
    Given first;
    for (const auto& [parameter, list] : lists) first[parameter] = &batch::elements(*list).front();
    std::vector<Given> corners = {first};
    check_law(first);
    for (const auto& [parameter, list] : lists) {
      const std::span<const TomlNode> values = batch::elements(*list);
      if (values.size() == 1) continue;
      for (const TomlNode& value : values) check_law(with(first, parameter, value));
      const auto ends =
          std::ranges::minmax_element(values, {}, [](const TomlNode& v) { return parse_number(v.text); });
      for (const Given& corner : std::exchange(corners, {})) {
        corners.push_back(with(corner, parameter, *ends.min));
        corners.push_back(with(corner, parameter, *ends.max));
      }
    }
    for (const Given& corner : corners) check_law(corner);
  }

 private:
  static Given with(Given values, Parameter parameter, const TomlNode& value) {
    values[parameter] = &value;
    return values;
  }

  void check_law(const Given& values) const { check(law_of(values)); }

  [[nodiscard]] Law law_of(const Given& values) const {
    LawCells cells;
    for (const auto& [parameter, value] : values) cells[parameter] = value->text;
    try {
      return make_law(cells, inputs);
    } catch (const InputError& error) {
      const Parameter at_fault = error.parameter().value_or(Parameter::model);
      if (values.contains(at_fault)) {
        batch::parsed(*values.at(at_fault),
                      [&](const std::string& /*text*/) { return make_law(cells, inputs); });
      }
      const std::string message = error.what();
      const std::string_view key = name(at_fault);
      if (!message.starts_with(fmt::format("{} is missing", key))) section.fail(message);
      section.fail(fmt::format("the key '{}'{}", key, message.substr(key.size())));
    }
  }
};

/// The lists of one block. A key that no law of the grid has a use for stays, for make_law to refuse, unless
/// it stands at the top for the sake of other grids.
Given lists_of_block(const Section& section, Given lists, const LawCells& words,
                     std::span<const LawCells> all) {
  std::erase_if(lists, [&](const auto& item) {
    const Parameter parameter = item.first;
    if (has_use_for(words, parameter)) return false;
    const bool is_inherited = section.own.find(name(parameter)) == nullptr;
    const bool shares_its_count = deciding_word(parameter) == Parameter::count &&
                                  section.own.find("count") == nullptr && section.own.find("n") == nullptr;
    return (is_inherited && !shares_its_count) ||
           std::ranges::any_of(all, [&](const LawCells& other) { return has_use_for(other, parameter); });
  });
  return lists;
}

}  // namespace

const TomlNode* Section::find(std::string_view key) const {
  const TomlNode* node = own.find(key);
  return node != nullptr ? node : top.find(key);
}

void Section::fail(const std::string& problem) const {
  throw InputError((&own == &top ? io::printable(*own.place.file) : to_string(own.place)) + ": " + problem);
}

LawGrid::LawGrid(const Section& section, Inputs inputs, const std::function<void(const Law&)>& check) {
  const Given given = given_lists(section);
  std::vector<std::pair<LawCells, Given>> heads = {{{}, given}};
  for (const auto& [parameter, list] : given) {
    const ParameterInfo& entry = info(parameter);
    const std::span<const TomlNode> values = batch::elements(*list);
    format_ = std::max(format_, entry.format);
    for (const TomlNode& value : values) {
      lists_.at(static_cast<std::size_t>(parameter))
          .push_back(batch::parsed(value, [&](const std::string& text) { return cell_text(entry, text); }));
    }
    if (entry.kind != ParameterInfo::Kind::word) continue;
    if (heads.size() * values.size() > most_blocks) {
      io::fail_at(list->place, fmt::format("a grid may pair at most {} models and counts", most_blocks));
    }
    for (auto& [words, lists] : std::exchange(heads, {})) {
      for (const TomlNode& value : values) {
        words[parameter] = value.text;
        lists[parameter] = &value;
        heads.emplace_back(words, lists);
      }
    }
  }
  std::vector<LawCells> all;
  all.reserve(heads.size());
  for (const auto& head : heads) all.push_back(head.first);
  for (const auto& [words, lists] : heads) {
    LawChecker{section, inputs, check}.check_product(lists_of_block(section, lists, words, all));
    Block& block = blocks_.emplace_back(Block{words});
    for (const auto& [parameter, list] : lists) {
      if (words.has(parameter) || !has_use_for(words, parameter)) continue;
      block.numbers.insert(block.numbers.begin(), parameter);
      block.size = std::min<std::uint64_t>(block.size * batch::elements(*list).size(), most_laws + 1);
    }
    size_ += block.size;
  }
}

LawCells LawGrid::operator[](std::uint64_t index) const {
  auto block = blocks_.begin();
  for (; index >= block->size; ++block) index -= block->size;
  LawCells cells = block->words;
  for (const Parameter parameter : block->numbers) {
    const std::vector<std::string>& list = lists_.at(static_cast<std::size_t>(parameter));
    cells[parameter] = list[std::exchange(index, index / list.size()) % list.size()];
  }
  return cells;
}

}  // namespace paretosum::table
