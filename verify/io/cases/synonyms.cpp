#include "io/cases/synonyms.hpp"

#include <array>
#include <sstream>
#include <unordered_map>

#include "io/text/ascii.hpp"
#include "io/text/suggest.hpp"
#include "paretosum/quantities.hpp"

namespace paretosum::io {
namespace {

struct Headings {
  Meaning meaning;
  std::string_view names;
};

constexpr std::array<Headings, 9> other_headings{{
    {{Column::quantity}, " quantity "},
    {{Column::quantity, Rank::vague}, " function func qty "},
    {{Column::x}, " x "},
    {{Column::x, Rank::vague}, " p prob probability level q t xi ξ point arg argument "},
    {{Column::inputs}, " inputs "},
    {{Column::value}, " value values "},
    {{Column::value, Rank::vague}, " y val result output computed actual "},
    {{Column::value, Rank::last_resort}, " expected reference "},
    {{Column::binary64}, " binary64 "},
}};

struct Word {
  Slot slot;
  std::string_view ours, names;
};

constexpr std::array<Word, 8> known_words{{
    {Parameter::model, "truncated", " truncated righttruncated uppertruncated "},
    {Parameter::model, "censored", " censored rightcensored "},
    {Parameter::model, "unbounded", " unbounded "},
    {Parameter::count, "poisson", " poisson pois "},
    {Parameter::count, "binomial", " binomial binom "},
    {Parameter::count, "negative-binomial", " negativebinomial negbinomial negbin nbinom "},
    {Column::inputs, "exact", " exact "},
    {Column::inputs, "binary64", " binary64 double float64 "},
}};

/// By plain name.
std::unordered_map<std::string, Meaning> all_headings() {
  std::unordered_map<std::string, Meaning> headings;
  const auto add = [&](const Meaning& meaning, const std::string& names) {
    std::istringstream stream(names);
    for (std::string word; stream >> word;) headings.emplace(word, meaning);
  };
  for (const QuantityInfo& entry : quantities()) {
    // Beside other values, a column such as `mean` is most likely about something else.
    add({Column::value, is_moment(entry.id) ? Rank::last_resort : Rank::clear, entry.id},
        plain_name(entry.name).append(entry.aliases));
  }
  for (const ParameterInfo& entry : parameters()) {
    add({entry.id}, plain_name(entry.name).append(entry.aliases));
    add({entry.id, Rank::vague}, std::string(entry.vague_aliases));
  }
  for (const auto& [meaning, names] : other_headings) add(meaning, std::string(names));
  return headings;
}

}  // namespace

std::string plain_name(std::string_view text) {
  if (text.ends_with("(x)") || text.ends_with("(p)")) text.remove_suffix(3);
  std::string name;
  for (const char c : text) {
    if (std::string_view(" \t\n_-.:()'\"").find(c) == std::string_view::npos) name += to_lower(c);
  }
  return name;
}

bool is_among(std::string_view name, std::string_view names) {
  if (name.empty()) return false;
  for (auto at = names.find(name); at != std::string_view::npos; at = names.find(name, at + 1)) {
    if (names[at - 1] == ' ' && names[at + name.size()] == ' ') return true;
  }
  return false;
}

std::optional<Quantity> quantity_named(std::string_view text) {
  const auto meaning = column_meaning(text);
  return meaning ? meaning->quantity : std::nullopt;
}

std::optional<Meaning> column_meaning(std::string_view heading) {
  static const std::unordered_map<std::string, Meaning> headings = all_headings();
  const auto symbol = std::ranges::find(quantities(), heading, &QuantityInfo::symbol);
  const auto found =
      headings.find(plain_name(heading.empty() || symbol == quantities().end() ? heading : symbol->name));
  return found != headings.end() ? std::optional(found->second) : std::nullopt;
}

bool resembles_count(std::string_view text) {
  constexpr std::array<std::string_view, 7> names{"poisson",   "binomial",    "negativebinomial", "negbin",
                                                  "geometric", "logarithmic", "bernoulli"};
  const std::string plain = plain_name(text);
  return !closest(plain, names).empty() || is_among(plain, " nb nbd nbin zip zinb pascal polya ") ||
         plain.find("pois") != std::string::npos || plain.find("binom") != std::string::npos;
}

std::string_view canonical_word(Slot slot, std::string_view text) {
  if (const auto quantity = slot == Column::quantity ? quantity_named(text) : std::nullopt)
    return name(*quantity);
  const std::string plain = plain_name(text);
  for (const Word& word : known_words) {
    if (word.slot == slot && is_among(plain, word.names)) return word.ours;
  }
  return text;
}

}  // namespace paretosum::io
