#include "convolution/delay/table/table.hpp"

namespace paretosum::detail::delay {
namespace {

slong best_accuracy(const Table::Cell& cell, const PanelFunction& polynomial, const Rational& cell_width) {
  const Bound factor(cell.factor);
  const Bound size = factor * Bound(polynomial.size(), polynomial.exponent + polynomial.height()) +
                     Bound(cell.rest.value) + Bound(cell.rest.slope * Real(cell_width, 2_bits));
  return size.exponent() - (factor * polynomial.largest_error()).exponent() + 2;
}

}  // namespace

Table::Table(Rational cell_width, Mesh mesh, std::uint64_t first_cell, std::vector<Cell> cells)
    : cell_width_(std::move(cell_width)),
      mesh_(std::move(mesh)),
      first_cell_(first_cell),
      cells_(std::move(cells)) {
  for (std::size_t i = 0; i < mesh_.size(); ++i) {
    const Panel& panel = panels_.emplace_back(mesh_.panel(i, 0));
    const slong bits = 3 * bit_length(panel.centre) + 2 * bit_length(panel.denominator);  // with its edge
    bytes_ += sizeof(Panel) + sizeof(Rational) + static_cast<std::size_t>(bits / 8);
  }
  for (Cell& cell : cells_) {
    for (PanelFunction& polynomial : cell.panels) {
      polynomial.compact();
      bytes_ += polynomial.bytes();
      best_bits_.push_back(best_accuracy(cell, polynomial, cell_width_));
    }
  }
}

bool Table::may_reach(const Position& position, slong bits) const {
  if (position.cell < first_cell_ || position.cell - first_cell_ >= cells_.size()) return false;
  if (position.offset < mesh_.edge(0) || position.offset > mesh_.edge(mesh_.size())) return false;
  return best_bits_[(position.cell - first_cell_) * mesh_.size() + mesh_.find(position.offset)] >= bits;
}

Real Table::at(const Position& position, const Stop& stop) const {
  const Rational& offset = position.offset;
  const std::size_t index = mesh_.find(offset);
  const Panel& panel = panels_[index];
  const Cell& cell = cells_.at(position.cell - first_cell_);
  Real value = cell.panels[index].at(offset.get_num() * panel.denominator - panel.centre * offset.get_den(),
                                     panel.half_width * offset.get_den(), stop);
  value *= cell.factor;
  value += cell.rest.value;
  if (arb_is_zero(cell.rest.slope.get()) == 0) {
    value += cell.rest.slope * Real(Rational(cell_width_ - offset), value.precision());
  }
  return value;
}

}  // namespace paretosum::detail::delay
