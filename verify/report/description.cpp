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
  return {{{"mean", description.mean, ""},
           {"variance", description.variance, "the mean is infinite"},
           {"standard_deviation", description.standard_deviation, "the mean is infinite"},
           {"skewness", description.skewness, "there is no finite variance"},
           {"kurtosis", description.kurtosis, "there is no finite variance"},
           {"excess_kurtosis", description.excess_kurtosis, "there is no finite variance"}}};
}

std::vector<std::string> moment_line(const NamedMoment& moment) {
  std::string label = moment.key, text = moment.text();
  std::replace(label.begin(), label.end(), '_', ' ');
  if (!moment.value) text += fmt::format(" ({})", moment.why_undefined);
  if (text == "inf") text += " (the moment diverges)";
  return {label, text};
}

/// Of the indices 0 to n, with a line for each run that is left out.
std::string list_with_gaps(const std::vector<IndexedValue>& list, std::uint64_t n, const char* letter) {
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
  skip_to(n + 1);
  return aligned_columns(lines);
}

nlohmann::ordered_json list_as_json(const std::vector<IndexedValue>& list, std::uint64_t n,
                                    const char* letter) {
  nlohmann::ordered_json json;
  json["count"] = list.empty() ? 0 : n + 1;
  json["listed"] = nlohmann::ordered_json::array();
  for (const IndexedValue& entry : list) {
    nlohmann::ordered_json& item = json["listed"].emplace_back();
    item[letter] = entry.index;
    item["value"] = entry.value.decimal;
  }
  return json;
}

}  // namespace

std::string description_text(const Law& law, const Description& description) {
  std::vector<std::vector<std::string>> lines{
      {"law", io::law_sentence(cells_of(law))},
      {"support", fmt::format("[{}, {}{}", description.lower_end.decimal, description.upper_end.decimal,
                              law.is_bounded() ? "]" : ")")}};
  for (const NamedMoment& moment : named_moments(description)) lines.push_back(moment_line(moment));
  const bool censored = law.model() == Model::censored;
  lines.push_back({"atom", censored ? description.atom.decimal + " (the mass at the upper end)" : "none"});
  if (!law.is_bounded()) lines.push_back({"knots", "none"});
  std::string text = aligned_columns(lines);
  if (law.is_bounded()) {
    text += "\nknots, at n mu + j (tau - mu):\n" + list_with_gaps(description.knots, law.n(), "j");
  }
  if (censored) {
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
  json["knots"] = list_as_json(description.knots, law.n(), "j");
  json["weights"] = list_as_json(description.weights, law.n(), "k");
  return json.dump(2) + "\n";
}

}  // namespace paretosum::report
