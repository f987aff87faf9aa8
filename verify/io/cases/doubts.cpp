#include "io/cases/doubts.hpp"

#include <fmt/core.h>

#include "io/text/ascii.hpp"
#include "io/text/number_cell.hpp"
#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

bool has_digit(std::string_view text) { return std::ranges::any_of(text, is_digit); }

Place place_of(const Record& record, std::size_t field) {
  return {record.header->place.file, record.fields[field].line, record.fields[field].column};
}

/// What an option calls this column.
std::string option_word(const Header& header, std::size_t field) {
  const std::string& heading = header.names[field];
  const bool is_unique = !heading.empty() && std::ranges::count(header.names, heading) == 1;
  return is_unique ? printable(shell_word(heading)) : std::to_string(field + 1);
}

bool fields_agree(const std::string& a, const std::string& b) {
  const auto read = [](const std::string& text, Cell& cell) {
    return read_number(text, mark_of(text) == Mark::comma ? ',' : '.', cell);
  };
  Cell first;
  Cell second;
  if (a == b || !read(a, first) || !read(b, second)) return a == b;
  if (first.kind != Cell::Kind::number && second.kind != Cell::Kind::number) return true;
  // A comma that may group thousands shows nothing.
  return mark_of(a) != Mark::unclear_comma && mark_of(b) != Mark::unclear_comma &&
         is_same_number(first.text, second.text);
}

bool reports_failure(std::string text) {
  std::ranges::transform(text, text.begin(), to_lower);
  constexpr std::array parts{"error", "exception", "fail", "overflow", "timeout", "crash", "traceback"};
  return text == "err" ||
         std::ranges::any_of(parts, [&](const char* part) { return text.find(part) != std::string::npos; });
}

/// Whether this cell of a rival column may be a result, or what a program left in the place of one.
bool may_be_result(const Record& record, const Layout& layout, const Layout::Unused& rival) {
  const Header& header = *record.header;
  const std::string& text = record.fields[rival.field].text;
  // A column such as `test` or `run` that comes before the values may number the rows.
  if (rival.hint.kind == Hint::Kind::bookkeeping && rival.field < layout.values.front().field &&
      is_whole_number(text))
    return false;
  if (looks_like_number(text)) return true;
  if (asks_for_words(header.names[rival.field])) return false;
  if (rival.hint.kind != Hint::Kind::result) return reports_failure(text);
  // An empty result is a NaN, as pandas saves it.
  if (text.empty() || (has_digit(text) && (text.ends_with(']') || text.ends_with(')')))) return true;
  // What a JSON object says of all its rows may be the name of a file.
  if (rival.field + header.shared >= header.names.size()) return reports_failure(text);
  return !is_among(plain_name(text), " ok okay pass passed success good done match true yes ✓ ✔ ");
}

/// The options that would read a column as the parameter that it suggests.
std::string advice_on(const Header& header, const Layout& layout, std::size_t field, Parameter suggested) {
  const auto choice = [&](Parameter parameter, std::size_t column) {
    return fmt::format("--column {}={}", name(parameter), option_word(header, column));
  };
  const auto is_sigma = [&](const Layout::Unused& column) {
    return is_among(plain_name(header.names[column.field]), " sigma σ ");
  };
  const auto sigma = std::ranges::find_if(layout.suspects, is_sigma);
  const auto xi = std::ranges::find(layout.suspects, Parameter::gpd_xi,
                                    [](const Layout::Unused& column) { return column.hint.parameter; });
  const bool is_pair = sigma != layout.suspects.end() && xi != layout.suspects.end();
  if (is_pair && (field == sigma->field || field == xi->field))
    return choice(Parameter::gpd_xi, xi->field) + " " + choice(Parameter::gpd_sigma, sigma->field);
  return choice(suggested, field);
}

}  // namespace

void check_rivals(const Record& record, const Layout& layout, std::optional<Quantity> quantity,
                  Reading& reading) {
  const Header& header = *record.header;
  for (const auto& [field, hint] : layout.rivals) {
    const std::string& text = record.fields[field].text;
    if (!may_be_result(record, layout, {field, hint})) continue;
    const Layout::Used* differing = nullptr;
    bool is_explained = false;
    for (const Layout::Used& value : layout.values) {
      const std::optional<Quantity> its = layout.is_wide() ? value.meaning.quantity : quantity;
      if (hint.quantity && (its ? its != hint.quantity : is_moment(*hint.quantity))) continue;
      is_explained = is_explained || value.meaning.rank == Rank::chosen ||
                     fields_agree(text, record.fields[value.field].text);
      if (differing == nullptr) differing = &value;
    }
    if (differing == nullptr && !layout[Column::quantity] && !column_meaning(header.names[field])) {
      add_once(
          reading.notes,
          fmt::format(
              "The column {} was not checked, though its name suggests {}. To check it, give --column {}={}.",
              quote(header.names[field]), name(*hint.quantity), name(*hint.quantity),
              option_word(header, field)));
    }
    if (is_explained || differing == nullptr) continue;
    const std::string_view role = differing->meaning.quantity ? name(*differing->meaning.quantity) : "value";
    fail_at(
        place_of(record, field),
        fmt::format(
            "columns {} ({}) and {} ({}) could each be the values, and they differ: {} and {}. Say which to "
            "read, with --column {}={} or --column {}={}",
            differing->field + 1, quote(header.names[differing->field]), field + 1,
            quote(header.names[field]), quote(record.fields[differing->field].text), quote(text), role,
            option_word(header, field), role, option_word(header, differing->field)));
  }
}

void check_suspects(const Record& record, const Layout& layout, const Row& row, const ReadOptions& options,
                    Reading& reading) {
  const Header& header = *record.header;
  const auto is_given = [&](Parameter wanted) {
    return std::ranges::any_of(parameters(), [&](const ParameterInfo& entry) {
      return (row[entry.id].kind > Cell::Kind::nan || options.law.has(entry.id)) &&
             (entry.id == wanted || are_rivals(entry.id, wanted));
    });
  };
  const auto has_column = [&](std::string_view names) {
    return std::ranges::any_of(header.names,
                               [&](const std::string& other) { return is_among(plain_name(other), names); });
  };
  const auto suggested_in_context = [&](std::size_t field, Parameter usual) {
    using enum Parameter;
    const std::string plain = plain_name(header.names[field]);
    // actuar's and aggregate's names for the mean of a count.
    if (is_among(plain, " lambda lam λ expen ") &&
        std::ranges::none_of(std::array{n, count_mean, count_prob}, is_given))
      return count_mean;
    // SciPy's truncpareto.
    if (plain == "c" && has_column(" b ")) return tau;
    // Beside xi, a scale is not beta but xi times beta.
    const bool has_xi = layout[gpd_xi] || options.law.has(gpd_xi) || has_column(" xi ξ ");
    return usual == beta && has_xi ? gpd_sigma : usual;
  };
  for (const auto& [field, hint] : layout.suspects) {
    if (!has_digit(record.fields[field].text)) continue;
    const std::string heading = quote(header.names[field]);
    const std::string word = option_word(header, field);
    const Parameter suggested = suggested_in_context(field, hint.parameter);
    if (!hint.meant.empty() && !layout[hint.parameter]) {
      fail_at(header.place,
              fmt::format("the column {} would be ignored; did you mean {}? If not, give --ignore-column {}",
                          heading, quote(hint.meant), word));
    }
    if (!is_given(suggested)) {
      fail_at(
          place_of(record, field),
          fmt::format(
              "the column {} would be ignored, though its name suggests {}, which is given nowhere else. Say "
              "which parameter it is, as in {}, or give --ignore-column {}; --as reads another "
              "library's names",
              heading, name(suggested), advice_on(header, layout, field, suggested), word));
    }
    add_once(reading.notes, fmt::format("The column {} was ignored, though its name suggests {}.", heading,
                                        name(suggested)));
  }

  const auto& bound = layout[Parameter::tau];
  const Cell& own = row[Parameter::deductible];
  const std::string& deductible =
      own.kind == Cell::Kind::number ? own.text : options.law[Parameter::deductible];
  if (deductible.empty() || is_same_number(deductible, "0")) return;
  if (options.tau_is_limit)
    fail_at(row.place(Parameter::deductible), fmt::format("--limit: {}", question_of_limit));
  if (!bound || bound->meaning.rank != Rank::vague || !has_digit(row[Parameter::tau].text) ||
      !plain_name(header.names[bound->field]).ends_with("limit"))
    return;
  const std::string word = option_word(header, bound->field);
  fail_at(row.place(Parameter::tau),
          fmt::format("beside a deductible, is the column {} tau, which is measured from the ground up, or "
                      "cover, which is "
                      "measured from the deductible? Say which, with --column tau={} or --column cover={}",
                      quote(header.names[bound->field]), word, word));
}

}  // namespace paretosum::io
