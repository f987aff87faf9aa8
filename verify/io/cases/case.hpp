#pragma once

#include <memory>
#include <string>
#include <unordered_map>

#include "io/cases/row.hpp"
#include "paretosum/law.hpp"

namespace paretosum::io {

/// A law's six cells, in the syntax of parse_law.
struct LawCells {
  std::string model{}, n{}, alpha{}, beta{}, mu{}, tau{};

  [[nodiscard]] LawText view() const { return {model, n, alpha, beta, mu, tau}; }
};

/// What the options give. A row's own cell wins; an empty string gives nothing.
struct CaseDefaults {
  LawCells law{};
  std::string quantity{};
  Inputs inputs = Inputs::exact;
};

struct Case {
  /// Neighbouring rows that spell a law alike share one pointer. Unequal pointers may hold equal laws.
  std::shared_ptr<const Law> law{};
  Quantity quantity = Quantity::cdf;
  /// Already rounded as `inputs` asks, like the law.
  Number x{};
  Inputs inputs = Inputs::exact;
  /// As written, with the defaults filled in: no cell is empty, and an unbounded law's tau is `inf`.
  std::shared_ptr<const LawCells> law_text{};
  std::string x_text{};
  /// Where x stands, for a message about a point that the quantity does not allow.
  Place place{};
};

/// Turns rows into cases, parsing a law once for all the rows that share it. For one thread at a time.
class CaseMaker {
 public:
  explicit CaseMaker(CaseDefaults defaults = {});

  /// Throws an InputError that names the file, the line, the column and the value.
  Case make(const Row& row);

 private:
  struct Parsed {
    std::shared_ptr<const Law> law;
    std::shared_ptr<const LawCells> text;
  };
  const Parsed& law_of(const Row& row, Inputs inputs);

  CaseDefaults defaults_;
  std::unordered_map<std::string, Parsed> laws_;
  std::string key_;
};

}  // namespace paretosum::io
