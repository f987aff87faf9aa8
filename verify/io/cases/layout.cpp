#include "io/cases/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/cases/synonyms.hpp"
#include "io/text/suggest.hpp"
#include "io/text/writing.hpp"
#include "paretosum/names.hpp"

namespace paretosum::io {
namespace {

std::string list_of_names(const Header& header) {
  constexpr std::size_t most_listed = 12;
  std::string list;
  for (std::size_t i = 0; i < std::min(header.names.size(), most_listed); ++i) {
    list.append(i == 0 ? "" : ", ").append(quote(header.names[i]));
  }
  return header.names.size() > most_listed ? list + ", ..." : list;
}

[[noreturn]] void fail_twice_named(const Header& header, std::size_t one, std::size_t other,
                                   std::string_view meaning) {
  fail_at(header.place,
          fmt::format("columns {} ({}) and {} ({}) could each be {}; rename or remove one of them", one + 1,
                      quote(header.names[one]), other + 1, quote(header.names[other]), meaning));
}

/// R's read.csv calls an unnamed index `X`, and write.csv saves that beside `x`.
bool is_saved_index(const Header& header, std::size_t field) {
  return header.names[field] == "X" && field < 2 && (field == 0 || header.names[0].empty()) &&
         std::ranges::find(header.names, "x") != header.names.end();
}

/// Gives the clear or the vague names their columns, of those that `settled` leaves open.
Layout assign_columns(const Header& header, Contents contents, bool vague, const Layout& settled) {
  Layout layout = settled;
  for (std::size_t field = 0; field < header.names.size(); ++field) {
    const auto meaning = column_meaning(header.names[field]);
    if (!meaning || meaning->vague != vague || settled[meaning->column] || is_saved_index(header, field))
      continue;
    if (meaning->column >= Column::value && (contents == Contents::cases || !settled.quantities.empty()))
      continue;
    if (!meaning->quantity.empty()) {
      layout.quantities.push_back({meaning->quantity, field});
      continue;
    }
    std::optional<std::size_t>& slot = layout[meaning->column];
    if (slot) fail_twice_named(header, *slot, field, name(meaning->column));
    slot = field;
  }
  return layout;
}

void check_wide_columns(const Header& header, const Layout& layout) {
  const auto& wide = layout.quantities;
  if (const auto value = layout[Column::value])
    fail_twice_named(header, *value, wide.front().field, "the values");
  for (auto column = wide.begin(); column != wide.end(); ++column) {
    const auto first = std::ranges::find(wide, column->quantity, &Layout::QuantityField::quantity);
    if (first != column) fail_twice_named(header, first->field, column->field, column->quantity);
  }
}

/// beta and mu have defaults, so a slip in their headings would silently change the law.
void check_misspelt_columns(const Header& header, const Layout& layout) {
  constexpr std::array<std::string_view, 3> optional_names{"beta", "scale", "location"};
  for (const std::string& heading : header.names) {
    const std::string_view meant = column_meaning(heading) ? "" : closest(heading, optional_names);
    if (meant.empty() || layout[column_meaning(meant).value().column]) continue;
    fail_at(header.place, fmt::format("the column {} would be ignored; did you mean {}? If not, rename it",
                                      quote(heading), quote(meant)));
  }
}

}  // namespace

Layout make_layout(const Header& header, Contents contents) {
  const Column needed = contents == Contents::cases ? Column::x : Column::value;
  Layout layout;
  if (header.names.empty()) {
    layout[needed] = 0;
    return layout;
  }
  layout = assign_columns(header, contents, false, layout);
  // Where each row names its quantity, a heading cannot.
  if (layout[Column::quantity]) layout.quantities.clear();
  layout = assign_columns(header, contents, true, layout);
  check_misspelt_columns(header, layout);
  if (!layout.quantities.empty()) {
    layout[Column::quantity].reset();
    check_wide_columns(header, layout);
    std::ranges::sort(layout.quantities, {}, [](const auto& wide) { return parse_quantity(wide.quantity); });
  } else if (!layout[needed]) {
    const bool may_be_wide = needed == Column::value && !layout[Column::quantity];
    fail_at(header.place,
            fmt::format("no column is named {}{}; the columns are {}", name(needed),
                        may_be_wide ? ", or after a quantity such as cdf" : "", list_of_names(header)));
  }
  return layout;
}

}  // namespace paretosum::io
