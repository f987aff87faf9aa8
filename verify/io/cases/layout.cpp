#include "io/cases/layout.hpp"

#include <fmt/core.h>

#include "system/quoting.hpp"

namespace paretosum::io {
namespace {

bool takes_probability(const Layout::Used& used) { return used.takes(QuantityInfo::Argument::probability); }

class LayoutMaker {
 public:
  LayoutMaker(const Header& header, Contents contents, const Vocabulary& vocabulary, Reading& reading)
      : header_(header),
        names_(header.names),
        contents_(contents),
        vocabulary_(vocabulary),
        reading_(reading),
        settled_(names_.size()) {}

  Layout make() {
    for (std::size_t field = 0; field < names_.size(); ++field) {
      const auto meaning = vocabulary_.usual_meaning(names_[field]);
      if (meaning && !is_saved_index(field))
        claims_.push_back({field, *meaning, meaning->rank == Rank::family});
    }
    apply_options();
    if (names_.empty()) {
      claims_.push_back({0, {contents_ == Contents::cases ? Column::x : Column::value}});
    }
    drop_doubtful_xi();
    sort_claims();
    assign_slots();
    if (contents_ != Contents::cases) assign_values();
    require_needed_column();
    record_used();
    for (std::size_t field = 0; field < names_.size(); ++field) {
      if (!is_used(field)) pass_over(field);
    }
    return std::move(layout_);
  }

 private:
  /// R's read.csv calls an unnamed index `X`, and write.csv saves that beside `x`.
  [[nodiscard]] bool is_saved_index(std::size_t field) const {
    return names_[field] == "X" && field < 2 && (field == 0 || names_[0].empty()) &&
           std::ranges::count(names_, "x") > 0;
  }

  [[nodiscard]] std::string all_names() const {
    std::string list;
    for (const std::string& heading : names_) list.append(list.empty() ? "" : ", ").append(quote(heading));
    return list.empty() ? "the file has no header" : "the columns are " + list;
  }

  /// Those with just this heading; else the one with this number; else those whose heading is much the same.
  [[nodiscard]] std::vector<std::size_t> fields_named(const std::string& heading) const {
    std::array<std::vector<std::size_t>, 3> found;
    for (std::size_t field = 0; field < names_.size(); ++field) {
      if (names_[field] == heading) found[0].push_back(field);
      if (std::to_string(field + 1) == heading) found[1].push_back(field);
      if (plain_name(names_[field]) == plain_name(heading)) found[2].push_back(field);
    }
    return !found[0].empty() ? found[0] : !found[1].empty() ? found[1] : found[2];
  }

  void settle(std::size_t field) {
    settled_[field] = true;
    std::erase_if(claims_, [&](const Layout::Used& claim) { return claim.field == field; });
  }

  void apply_options() {
    const ReadOptions& options = vocabulary_.options;
    for (const std::string& heading : options.ignored_columns) {
      for (const std::size_t field : fields_named(heading)) settle(field);
    }
    for (std::size_t i = 0; i < vocabulary_.choices.size(); ++i) {
      const auto& [meaning, heading] = vocabulary_.choices[i];
      const std::vector<std::size_t> fields = fields_named(heading);
      if (fields.empty() && !options.one_of_several) {
        fail_at(header_.place, fmt::format("--column names {}, but {}", quote(heading), all_names()));
      }
      if (fields.empty()) add_once(reading_.absent_choices, options.columns[i]);
      if (fields.size() > 1) fail_twice_named(fields[0], fields[1], name(meaning.slot));
      for (const std::size_t field : fields) {
        settle(field);
        claims_.push_back(
            {field, {meaning.slot, Rank::chosen, meaning.quantity}, meaning.rank == Rank::family});
      }
    }
  }

  /// `xi` is the frequency of a characteristic function, but also the shape of the generalised Pareto law.
  void drop_doubtful_xi() {
    const auto has = [&](std::string_view names) {
      return std::ranges::any_of(
          names_, [&](const std::string& heading) { return is_among(plain_name(heading), names); });
    };
    if (!has(" sigma σ gpdsigma ")) return;
    std::erase_if(claims_, [&](const Layout::Used& claim) {
      return claim.meaning.rank == Rank::vague && is_among(plain_name(names_[claim.field]), " xi ξ ");
    });
  }

  [[noreturn]] void fail_twice_named(std::size_t one, std::size_t other, std::string_view meaning) const {
    fail_at(header_.place,
            fmt::format(
                "columns {} ({}) and {} ({}) could each be {}; say which with --column {}={}, "
                "or remove one of them",
                one + 1, quote(names_[one]), other + 1, quote(names_[other]), meaning, meaning,
                names_[one] == names_[other] ? std::to_string(one + 1) : printable(shell_word(names_[one]))));
  }

  void assign_slots() {
    for (const Layout::Used& claim : claims_) {
      const auto& [slot, rank, quantity] = claim.meaning;
      if (slot == Column::value || (slot == Column::binary64 && contents_ == Contents::cases)) continue;
      std::optional<Layout::Used>& holder = layout_.slots.at(slot.index);
      if (!holder) {
        holder = claim;
      } else if (holder->meaning.rank == rank ||
                 (holder->meaning.rank == Rank::family && rank == Rank::clear)) {
        fail_twice_named(holder->field, claim.field, name(slot));
      }
    }
  }

  /// By the quantities of the other columns, or else by the heading of the points.
  [[nodiscard]] bool points_are_probabilities() const {
    if (claims_.empty() || claims_.front().meaning.rank == Rank::last_resort)
      return is_among(plain_name(names_[layout_[Column::x]->field]), " p prob probability level ");
    return std::ranges::all_of(claims_, [](const Layout::Used& claim) {
      return claim.meaning.rank == Rank::last_resort || takes_probability(claim);
    });
  }

  /// `var` is the variance where there are no points, and the value at risk beside probabilities.
  void claim_var() {
    for (const std::size_t field : fields_named("var")) {
      if (settled_[field] || names_[field] == "VaR") continue;
      if (!layout_[Column::x]) {
        claims_.push_back({field, {Column::value, Rank::last_resort, Quantity::variance}});
      } else if (points_are_probabilities()) {
        claims_.push_back({field, {Column::value, Rank::clear, Quantity::quantile}});
        sort_claims();
      }
    }
  }

  void sort_claims() {
    std::ranges::stable_sort(claims_, {}, [](const Layout::Used& claim) { return claim.meaning.rank; });
  }

  /// A column of probabilities beside `x`, where some of the values take an amount.
  [[nodiscard]] std::optional<Layout::Used> second_points() const {
    const auto second = std::ranges::find_if(claims_, [&](const Layout::Used& claim) {
      return claim.meaning.slot == Column::x && claim.field != layout_[Column::x]->field &&
             is_among(plain_name(names_[claim.field]), " p q prob probability level ");
    });
    const bool has_amounts = std::ranges::any_of(
        claims_, [](const Layout::Used& claim) { return claim.takes(QuantityInfo::Argument::point); });
    return second != claims_.end() && has_amounts ? std::optional(*second) : std::nullopt;
  }

  void assign_values() {
    const std::optional<Layout::Used> probabilities = second_points();
    std::erase_if(claims_, [](const Layout::Used& claim) { return claim.meaning.slot != Column::value; });
    claim_var();
    const auto& named = layout_[Column::quantity];
    const auto is_wide = [](const Layout::Used& claim) { return claim.meaning.quantity.has_value(); };
    // Where each row names its quantity, a heading cannot.
    if (named && named->meaning.rank != Rank::vague) {
      if (!claims_.empty() && is_wide(claims_.front()) && claims_.front().meaning.rank == Rank::chosen) {
        fail_at(header_.place, "each row names its quantity, so choose the values with --column value=...");
      }
      std::erase_if(claims_, is_wide);
    }
    if (claims_.empty()) return;
    const Rank best = claims_.front().meaning.rank;
    const auto wide = std::ranges::find_if(claims_, is_wide);
    if (wide != claims_.end() && wide->meaning.rank == best) {
      assign_wide_values(best);
      if (std::ranges::any_of(layout_.values, takes_probability)) layout_.probabilities = probabilities;
      return;
    }
    Layout::Used value = claims_.front();
    if (best == Rank::chosen && !named && vocabulary_.options.quantity.empty()) {
      value.meaning.quantity = hint_of(names_[value.field]).quantity;
    }
    layout_.values = {value};
  }

  void assign_wide_values(Rank best) {
    layout_.slots.at(Slot(Column::quantity).index).reset();
    const auto quantity_of = [](const Layout::Used& claim) { return claim.meaning.quantity; };
    std::vector<Layout::Used>& values = layout_.values;
    const auto asked = quantity_named(vocabulary_.options.quantity);
    const bool has_asked = asked && std::ranges::count(claims_, asked, quantity_of) > 0;
    for (const Layout::Used& claim : claims_) {
      const std::optional<Quantity> quantity = claim.meaning.quantity;
      if (!quantity || std::ranges::count(values, quantity, quantity_of) > 0) continue;
      const bool counts = claim.meaning.rank <= std::max(best, Rank::clear) || !layout_[Column::x];
      if (has_asked ? quantity == asked : counts) values.push_back(claim);
    }
    std::ranges::sort(values, {}, quantity_of);
  }

  void require_needed_column() const {
    if (contents_ != Contents::cases && layout_.values.empty()) {
      fail_at(
          header_.place,
          fmt::format("no column is named value{}; {}; say which holds the values with --column value=NAME",
                      layout_[Column::quantity] ? "" : ", or after a quantity such as cdf", all_names()));
    }
    const auto asked = quantity_named(vocabulary_.options.quantity);
    if (contents_ == Contents::cases && !layout_[Column::x] && !layout_[Column::quantity] &&
        !(asked && is_moment(*asked))) {
      fail_at(header_.place,
              fmt::format("no column is named x; {}; say which holds the points with --column x=NAME",
                          all_names()));
    }
  }

  void record_used() {
    for (const auto& used : layout_.slots) {
      // The double nearest to the true value says nothing of a result.
      if (used && (used->meaning.slot != Column::binary64 || contents_ == Contents::table))
        used_.push_back(*used);
    }
    if (layout_.probabilities) used_.push_back(*layout_.probabilities);
    used_.insert(used_.end(), layout_.values.begin(), layout_.values.end());
    std::ranges::sort(used_, {}, &Layout::Used::field);
    for (const auto& [field, meaning, in_family] : used_) {
      std::string role(meaning.quantity ? name(*meaning.quantity) : name(meaning.slot));
      if (in_family && vocabulary_.family->is_converted(meaning.slot))
        role = "in " + std::string(vocabulary_.family->name);
      if (in_family) reading_.family_headings.try_emplace(meaning.slot.parameter()->id, names_[field]);
      add_once(reading_.used, {names_.empty() ? "" : names_[field], role});
    }
  }

  [[nodiscard]] bool is_used(std::size_t field) const {
    return std::ranges::count(used_, field, &Layout::Used::field) > 0;
  }

  /// As in our own JSON, where `lower` and `upper` follow the value.
  [[nodiscard]] bool is_end_of_enclosure(std::size_t field) const {
    const auto value = std::ranges::find(names_, "value");
    const auto follows = [&](const char* heading) {
      return std::find(value, names_.end(), heading) != names_.end();
    };
    return (names_[field] == "lower" || names_[field] == "upper") && follows("lower") && follows("upper");
  }

  void pass_over(std::size_t field) {
    using enum Hint::Kind;
    const std::string& heading = names_[field];
    add_once(reading_.ignored, heading.empty() ? fmt::format("column {}", field + 1) : heading);
    const auto meaning = vocabulary_.usual_meaning(heading);
    if (settled_[field] || (meaning && meaning->slot == Column::binary64) || (heading.empty() && field == 0))
      return;
    Layout::Unused column{field, hint_of(heading)};
    layout_.unused.push_back(column);
    const bool is_ours = layout_[Column::binary64] ||
                         (layout_[Parameter::model] && layout_[Column::quantity] && layout_[Column::inputs]);
    if (is_end_of_enclosure(field)) return;
    if (column.hint.kind == parameter) layout_.suspects.push_back(column);
    if (layout_.values.empty() || is_saved_index(field) || (is_ours && contents_ == Contents::table)) return;

    const Rank rank = layout_.values.front().meaning.rank;
    // True values were most likely put there to stand beside results, whatever the results are called.
    const bool values_look_true =
        contents_ == Contents::results && (is_ours || (rank == Rank::last_resort && !layout_.is_wide()));
    if (values_look_true && (!meaning || !meaning->quantity || is_ours)) column.hint.quantity.reset();
    const bool is_own = field + header_.shared < names_.size();
    const bool is_harmless = is_surely_bookkeeping(heading) ||
                             (column.hint.kind == parameter && !is_ours && !speaks_of_results(heading));
    if (column.hint.kind == result || (column.hint.kind == reference && contents_ == Contents::table) ||
        (is_own && ((values_look_true && !is_harmless) || column.hint.kind == tool))) {
      layout_.rivals.push_back(column);
    }
  }

  const Header& header_;
  const std::vector<std::string>& names_;
  Contents contents_;
  const Vocabulary& vocabulary_;
  Reading& reading_;
  /// The fields that an option names.
  std::vector<bool> settled_;
  std::vector<Layout::Used> claims_, used_;
  Layout layout_;
};

}  // namespace

Layout make_layout(const Header& header, Contents contents, const Vocabulary& vocabulary, Reading& reading) {
  return LayoutMaker(header, contents, vocabulary, reading).make();
}

}  // namespace paretosum::io
