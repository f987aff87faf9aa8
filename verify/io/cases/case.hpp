#pragma once

#include <memory>
#include <string>
#include <unordered_map>

#include "io/cases/layout.hpp"
#include "paretosum/law.hpp"

namespace paretosum::io {

struct Case {
  /// Neighbouring rows that spell a law alike share one pointer. Unequal pointers may hold equal laws.
  std::shared_ptr<const Law> law{};
  Quantity quantity = Quantity::cdf;
  /// Already rounded as `inputs` asks, like the law. 0 for a moment.
  Number x{};
  Inputs inputs = Inputs::exact;
  /// In the user's own forms, with beta and mu filled in unless another form sets them. An unbounded law's
  /// tau is `inf`. make_law gives `law` from these and `inputs`.
  std::shared_ptr<const LawCells> law_text{};
  /// Empty for a moment.
  std::string x_text{};
  /// Where x stands, for a message about a point that the quantity does not allow.
  Place place{};
};

/// Turns rows into cases, parsing a law once for all the rows that share it.
class CaseMaker {
 public:
  explicit CaseMaker(const Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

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
  LawCells merged_cells(const Row& row);
  void overrule(Slot option, std::string_view text, Slot column, const Row& row);

  const Vocabulary& vocabulary_;
  std::unordered_map<std::string, Case> laws_;
  std::string key_;
  std::array<std::optional<Overruled>, Slot::count> overruled_;
};

}  // namespace paretosum::io
