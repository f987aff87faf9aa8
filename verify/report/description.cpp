#include "report/description.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "io/cases/law_writing.hpp"
#include "report/value_text.hpp"

namespace paretosum::report {
namespace {

struct NamedMoment {
  std::string key;
  const std::optional<Value>& value;
  const char* why_undefined;

  [[nodiscard]] std::string text() const { return value ? value->decimal : "undefined"; }
};

std::array<NamedMoment, 6> named_moments(const Description& description) {
  const bool is_constant = description.variance && description.variance->decimal == "0";
  const char* why = is_constant ? "the sum is constant" : "there is no finite variance";
  return {{{"mean", description.mean, ""},
           {"variance", description.variance, "the mean is infinite"},
           {"standard_deviation", description.standard_deviation, "the mean is infinite"},
           {"skewness", description.skewness, why},
           {"kurtosis", description.kurtosis, why},
           {"excess_kurtosis", description.excess_kurtosis, why}}};
}

std::vector<std::string> moment_line(const NamedMoment& moment) {
  std::string label = moment.key, text = moment.text();
  std::replace(label.begin(), label.end(), '_', ' ');
  if (!moment.value) text += fmt::format(" ({})", moment.why_undefined);
  if (text == "inf") text += " (the moment diverges)";
  return {label, text};
}

/// Of the indices from 0 to n, or without end, with a line for each run that is left out.
std::string list_with_gaps(const std::vector<IndexedValue>& list, std::optional<std::uint64_t> n,
                           const char* letter) {
  std::vector<std::vector<std::string>> lines;
  std::uint64_t next = 0;
  const auto skip_to = [&](std::uint64_t index) {
    if (index > next) lines.push_back({"", "...", fmt::format("({} more)", index - next)});
    next = index + 1;
  };
  for (const IndexedValue& entry : list) {
    skip_to(entry.index);
    lines.push_back({"", fmt::format("{} = {}", letter, entry.index), entry.value.decimal});
  }
  if (n) skip_to(*n + 1);
  if (!n) lines.push_back({"", "...", "(without end)"});
  return aligned_columns(lines);
}

nlohmann::ordered_json list_as_json(const std::vector<IndexedValue>& list, std::optional<std::uint64_t> n,
                                    const char* letter) {
  nlohmann::ordered_json json;
  json["count"] = list.empty() ? 0 : n.value_or(0) + 1;
  if (!list.empty() && !n) json["count"] = nullptr;
  json["listed"] = nlohmann::ordered_json::array();
  for (const IndexedValue& entry : list) {
    nlohmann::ordered_json& item = json["listed"].emplace_back();
    item[letter] = entry.index;
    item["value"] = entry.value.decimal;
  }
  return json;
}

/// Its atoms and knots are not just those of a plain sum of n terms.
bool is_compound(const Law& law) { return cells_of(law).format() > 1; }

std::string atoms_text(const Law& law, const std::vector<Atom>& atoms) {
  std::vector<std::vector<std::string>> lines;
  lines.reserve(atoms.size());
  for (const Atom& atom : atoms) lines.push_back({"", "x = " + atom.position.decimal, atom.mass.decimal});
  const bool has_more = law.model() == Model::censored && law.has_atom_at(law.lower_end()) &&
                        law.count().most().value_or(atoms.size()) >= atoms.size();
  return fmt::format("\n{}, and their masses:\n{}", has_more ? "the heaviest atoms" : "atoms",
                     aligned_columns(lines));
}

}  // namespace

std::string description_text(const Law& law, const Description& description) {
  std::vector<std::vector<std::string>> lines{
      {"law", io::law_sentence(cells_of(law))},
      {"support", fmt::format("[{}, {}{}", description.lower_end.decimal, description.upper_end.decimal,
                              law.upper_end().is_finite() ? "]" : ")")}};
  for (const NamedMoment& moment : named_moments(description)) lines.push_back(moment_line(moment));
  const bool lists_atoms = is_compound(law) && !description.atoms.empty();
  if (!lists_atoms)
    lines.push_back({"atom", description.atoms.empty()
                                 ? "none"
                                 : description.atom.decimal + " (the mass at the upper end)"});
  const bool starts_anew = !law.count().is_fixed() && law.least_term() > 0;
  const std::string starts = "each multiple of the least term, " + to_string(law.least_term());
  if (!law.is_bounded()) lines.push_back({"knots", starts_anew ? "at " + starts : "none"});
  std::string text = aligned_columns(lines);
  if (lists_atoms) text += atoms_text(law, description.atoms);
  if (law.is_bounded()) {
    text += fmt::format("\nknots, {}:\n", is_compound(law) ? "the least sums in which j terms are the largest"
                                                           : "at n mu + j (tau - mu)");
    text += list_with_gaps(description.knots, law.count().most(), "j");
    if (starts_anew) text += "  More lie beyond each of these, by " + starts + ".\n";
  }
  if (!description.weights.empty()) {
    text += fmt::format("\n{}mixture weights, the probability that just k terms fall below tau:\n",
                        description.weights.size() <= law.n() ? "heaviest " : "");
    text += list_with_gaps(description.weights, law.n(), "k");
  }
  return text;
}

std::string description_json(const Law& law, const Description& description, int digits) {
  nlohmann::ordered_json json;
  json["format_version"] = 1;
  json["law"] = io::law_json_with_number(cells_of(law));
  json["digits"] = digits;
  json["support"]["lower"] = description.lower_end.decimal;
  json["support"]["upper"] = description.upper_end.decimal;
  for (const NamedMoment& moment : named_moments(description)) json[moment.key] = moment.text();
  json["atom"] = description.atom.decimal;
  if (is_compound(law)) {
    json["atoms"] = nlohmann::ordered_json::array();
    for (const Atom& atom : description.atoms)
      json["atoms"].push_back({{"x", atom.position.decimal}, {"mass", atom.mass.decimal}});
  }
  json["knots"] = list_as_json(description.knots, law.count().most(), "j");
  json["weights"] = list_as_json(description.weights, law.count().most(), "k");
  return json.dump(2) + "\n";
}

}  // namespace paretosum::report
