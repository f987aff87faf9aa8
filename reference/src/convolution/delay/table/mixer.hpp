#pragma once

#include <map>
#include <vector>

#include "convolution/delay/table/layout.hpp"
#include "convolution/delay/table/table.hpp"

namespace paretosum::detail::delay {

/// Adds the levels up, with the weights that the count and the model give them, to a table.
/// See docs/proofs/convolution.md, "Mixing the levels".
class Mixer {
 public:
  /// A level, by cell, on a block of adjacent panels.
  using Cells = std::map<unsigned long, std::vector<PanelFunction>>;

  /// All of these must outlive this.
  Mixer(const StandardLaw& law, const Plan& plan, const Boundary& boundary, const Layout& layout,
        const Stop& stop);

  /// Level k, on the block that starts at `first_panel`.
  void add_level(unsigned long k, const Cells& level, std::size_t first_panel);
  Table table() &&;

 private:
  [[nodiscard]] Real weight(unsigned long count, unsigned long k) const;
  void add_counts_passed(const Group& group, std::vector<Piecewise::Cell>& cells) const;
  void add_components_beyond(const Group& group, std::vector<Piecewise::Cell>& cells) const;
  [[nodiscard]] Table::Part part(const Group& group, std::vector<Piecewise::Cell> cells) const;
  [[nodiscard]] Line first_levels_below_start() const;
  [[nodiscard]] Table::Part levels_left_out() const;
  [[nodiscard]] std::optional<CountTail> rest() const;

  const StandardLaw& law_;
  const Plan& plan_;
  const Boundary& boundary_;
  const Layout& layout_;
  const Stop& stop_;
  slong precision_;
  /// Where n is cut off, the terms beyond the cut.
  unsigned long left_out_;
  /// With more terms at the bound, a component lies beyond every cell that is held.
  unsigned long most_censored_ = 0;
  /// By count: P(N = m), and that over the mass of m terms.
  std::vector<Real> masses_, weights_;
  /// By level, Boundary::below, where a censored sum needs it.
  std::vector<Line> below_;
  /// The cells of each group.
  std::vector<std::vector<Piecewise::Cell>> sums_;
};

}  // namespace paretosum::detail::delay
