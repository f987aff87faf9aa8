#pragma once

#include <memory>
#include <string>
#include <unordered_map>

#include "io/cases/layout.hpp"
#include "paretosum/law.hpp"

namespace paretosum::io {

// OLD FORMS, until their callers have moved.
struct LawCells {
  std::string model{}, n{}, alpha{}, beta{}, mu{}, tau{};
  [[nodiscard]] LawText view() const { return {model, n, alpha, beta, mu, tau}; }
};
struct BothCells : paretosum::LawCells, io::LawCells {
  explicit BothCells(const paretosum::LawCells& c)
      : paretosum::LawCells(c), io::LawCells{c[Parameter::model], c[Parameter::n],  c[Parameter::alpha],
                                             c[Parameter::beta],  c[Parameter::mu], c[Parameter::tau]} {}
  explicit BothCells(const io::LawCells& c) : io::LawCells(c) {
    const std::array given{c.model, c.n, c.alpha, c.beta, c.mu, c.tau};
    for (std::size_t i = 0; i < given.size(); ++i) (*this)[parameters()[i].id] = given[i];
  }
};
struct CellsPointer : std::shared_ptr<const BothCells> {
  CellsPointer() = default;
  template <class Cells>
  CellsPointer(const std::shared_ptr<Cells>& cells)  // NOLINT
      : shared_ptr(cells ? std::make_shared<const BothCells>(*cells) : nullptr) {}
};
struct CaseDefaults {
  LawCells law{};
  std::string quantity{};
  Inputs inputs = Inputs::exact;
};

struct Case {
  /// Neighbouring rows that spell a law alike share one pointer. Unequal pointers may hold equal laws.
  std::shared_ptr<const Law> law{};
  Quantity quantity = Quantity::cdf;
  /// Already rounded as `inputs` asks, like the law. 0 for a moment.
  Number x{};
  Inputs inputs = Inputs::exact;
  /// In the user's own forms, with beta and mu filled in unless another form sets them. An unbounded law's
  /// tau is `inf`. make_law gives `law` from these and `inputs`.
  CellsPointer law_text{};
  /// Empty for a moment.
  std::string x_text{};
  /// Where x stands, for a message about a point that the quantity does not allow.
  Place place{};
};

/// Turns rows into cases, parsing a law once for all the rows that share it.
class CaseMaker {
 public:
  explicit CaseMaker(const CaseDefaults& defaults = {})
      : CaseMaker(Vocabulary({BothCells(defaults.law), defaults.quantity, defaults.inputs})) {}
  explicit CaseMaker(Vocabulary vocabulary) : vocabulary_(std::move(vocabulary)) {}

  /// Throws an InputError that names the file, the line, the column and the value.
  Case make(const Row& row);

  /// Adds to `reading` a note for each option that a cell has overruled.
  void add_notes(Reading& reading) const;

 private:
  struct Overruled {
    std::string option;
    Slot column;
    std::uint64_t line;
  };

  const Case& law_of(const Row& row, Inputs inputs);
  paretosum::LawCells merged_cells(const Row& row);
  void overrule(Slot option, std::string_view text, Slot column, const Row& row);

  Vocabulary vocabulary_;
  std::unordered_map<std::string, Case> laws_;
  std::string key_;
  std::array<std::optional<Overruled>, Slot::count> overruled_;
};

}  // namespace paretosum::io
