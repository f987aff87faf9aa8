#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "table/spec/law_grid.hpp"
#include "table/spec/point_list.hpp"

namespace paretosum::table {

/// One entry of a spec's `points`.
struct PointRule {
  enum class Kind {
    /// Listed, linear or logarithmic: the same for every law.
    fixed,
    /// Linear, from one end of the support to the other.
    support,
    probabilities,
    tail_probabilities,
    automatic,
  };

  Kind kind = Kind::automatic;
  /// The points, or the probabilities.
  std::shared_ptr<const PointList> points{};
  /// For Kind::support.
  std::uint64_t count = 0;
  io::Place place{};
};

/// A product of parameter lists, and what to compute for each of its laws.
struct Grid {
  LawGrid laws;
  std::vector<Quantity> quantities{};
  std::vector<PointRule> rules{};
  Inputs inputs = Inputs::binary64;
};

/// Every law and point of a spec has been found valid. See docs/reference/tables.md, "Specs".
struct Spec {
  /// With line feeds alone, however it was saved.
  std::string text{};
  int digits = 30;
  std::vector<Grid> grids{};
  std::uint64_t law_count = 0;
  /// Of its table.
  int format = 1;
};

/// `inputs` overrides the spec's own. Throws an InputError that names `name`, the line and the column.
Spec parse_spec(std::string text, const std::string& name, std::optional<Inputs> inputs = {});

}  // namespace paretosum::table
