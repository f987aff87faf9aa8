#include "io/cases/vocabulary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/ascii.hpp"
#include "io/text/number_cell.hpp"
#include "system/encoding.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {

void validate(const ReadOptions& options) { const Vocabulary checked(options); }

Vocabulary::Vocabulary(ReadOptions given) : options(std::move(given)) {
  for (const ParameterInfo& entry : parameters()) {
    std::string& text = options.law[entry.id];
    text = Slot(entry.id).holds_words() ? std::string(canonical_word(entry.id, text)) : option_number(text);
  }
  options.quantity = std::string(canonical_quantity(options.quantity));
  if (!options.family.empty()) family = &family_named(options.family);
  if (family != nullptr && !options.law_was_read) family->refuse_unclear(options);
  if (options.decimal_mark == "point" || options.decimal_mark == ".") decimal_mark = '.';
  if (options.decimal_mark == "comma" || options.decimal_mark == ",") decimal_mark = ',';
  if (!options.decimal_mark.empty() && decimal_mark == 0) {
    throw InputError("--decimal-mark must be point or comma, not " + quote(options.decimal_mark));
  }
  for (std::string& heading : options.ignored_columns) make_plain(heading);
  for (const std::string& text : options.columns) add_choice(text);
}

void Vocabulary::add_choice(const std::string& text) {
  const auto refuse = [&](std::string_view why) {
    return InputError(fmt::format("--column {}: {}", quote(text), why));
  };
  const std::size_t equals = text.find('=');
  std::string heading(equals == std::string::npos ? "" : trim(std::string_view(text).substr(equals + 1)));
  make_plain(heading);
  if (heading.empty()) throw refuse("write what the column holds and then its heading, as in value=mine");
  auto role = usual_meaning(text.substr(0, equals));
  if (!role) {
    throw refuse(
        "before the = must stand x, value, a quantity or a parameter, and after it the heading, as in "
        "value=mine");
  }
  if (role->rank != Rank::family) role->rank = Rank::chosen;
  for (const Choice& earlier : choices) {
    if (earlier.heading == heading) throw refuse("another --column names that heading too");
    if (earlier.meaning.slot != role->slot) continue;
    if (!role->quantity || !earlier.meaning.quantity || role->quantity == earlier.meaning.quantity) {
      throw refuse("another --column says that it is " + quote(earlier.heading));
    }
  }
  if (std::ranges::count(options.ignored_columns, heading) > 0) throw refuse("--ignore-column names it too");
  choices.push_back({*role, heading});
}

std::optional<Meaning> Vocabulary::usual_meaning(std::string_view heading) const {
  auto ours = column_meaning(heading);
  if (family == nullptr) return ours;
  if (ours && ours->quantity) ours->quantity = family->quantity_meant(*ours->quantity);
  const auto theirs = family->parameter_named(plain_name(heading));
  return theirs ? Meaning{*theirs, Rank::family} : ours;
}

std::optional<Meaning> Vocabulary::meaning(std::string_view heading) const {
  for (const Choice& choice : choices) {
    if (plain_name(choice.heading) == plain_name(heading)) return choice.meaning;
  }
  return usual_meaning(heading);
}

bool Vocabulary::is_ignored(std::string_view heading) const {
  return std::ranges::count(options.ignored_columns, plain_name(heading), plain_name) > 0;
}

bool Vocabulary::names_point_or_value(std::string_view heading) const {
  const auto found = meaning(heading);
  return found && (found->slot == Column::x || found->slot == Column::value);
}

bool Vocabulary::is_firm(std::string_view heading) const {
  const auto found = meaning(heading);
  return found && found->rank != Rank::last_resort && !is_ignored(heading);
}

bool Vocabulary::may_be_label(std::string_view heading) const {
  const auto found = meaning(heading);
  // `point` and `count` may number the rows, R's `X` does, and --column may have taken the place of any
  // heading.
  return !found || !is_firm(heading) || found->rank == Rank::vague || found->slot == Parameter::count ||
         heading == "X" ||
         (found->rank != Rank::chosen &&
          std::ranges::count(choices, found->slot, [](const Choice& c) { return c.meaning.slot; }) > 0);
}

}  // namespace paretosum::io
