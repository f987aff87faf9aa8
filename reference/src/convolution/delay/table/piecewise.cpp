#include "convolution/delay/table/piecewise.hpp"

#include <utility>

namespace paretosum::detail::delay {
namespace {

slong best_accuracy(const Piecewise::Cell& cell, const PackedFunction& function, const Rational& cell_width) {
  const Bound factor(cell.factor);
  const Bound size =
      factor * function.size() + Bound(cell.rest.value) + Bound(cell.rest.slope * Real(cell_width, 2_bits));
  return size.exponent() - (factor * function.error()).exponent() + 2;
}

}  // namespace

Piecewise::Piecewise(Rational cell_width, Mesh mesh, unsigned long first_cell, std::vector<Cell> cells)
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
    for (PanelFunction& function : std::exchange(cell.panels, {})) {
      PackedFunction packed(std::move(function));
      bytes_ += packed.bytes();
      const slong best = best_accuracy(cell, packed, cell_width_);
      stored_.push_back({std::move(packed), best});
    }
  }
}

const Piecewise::Spot* Piecewise::locate(const Rational& t) const {
  thread_local Spot spot;
  thread_local Integer cell;
  thread_local Integer scaled_width;
  // A width of 0 stands for an infinite one.
  cell = 0;
  spot.offset = t.get_num() * cell_width_.get_den();
  spot.denominator = t.get_den() * cell_width_.get_den();
  if (sgn(cell_width_) != 0) {
    scaled_width = t.get_den() * cell_width_.get_num();
    mpz_tdiv_qr(cell.get_mpz_t(), spot.offset.get_mpz_t(), spot.offset.get_mpz_t(), scaled_width.get_mpz_t());
  }
  if (cell < first_cell_ || cell >= first_cell_ + static_cast<unsigned long>(cells_.size())) return nullptr;

  const std::size_t index = mesh_.find(spot.offset, spot.denominator);
  const Panel& panel = panels_[index];
  spot.s_numerator = spot.offset * panel.denominator;
  mpz_submul(spot.s_numerator.get_mpz_t(), panel.centre.get_mpz_t(), spot.denominator.get_mpz_t());
  spot.s_denominator = panel.half_width * spot.denominator;
  if (mpz_cmpabs(spot.s_numerator.get_mpz_t(), spot.s_denominator.get_mpz_t()) > 0) return nullptr;
  const std::size_t row = cell.get_ui() - first_cell_;
  spot.cell = &cells_[row];
  spot.stored = &stored_[row * panels_.size() + index];
  return &spot;
}

std::optional<slong> Piecewise::best_bits(const Rational& t) const {
  const Spot* spot = locate(t);
  return spot != nullptr ? std::optional(spot->stored->best_bits) : std::nullopt;
}

std::optional<Real> Piecewise::at(const Rational& t, slong least_bits, const Stop& stop) const {
  const Spot* spot = locate(t);
  if (spot == nullptr || spot->stored->best_bits < least_bits) return std::nullopt;
  const Cell& cell = *spot->cell;
  Real value = spot->stored->function.at(spot->s_numerator, spot->s_denominator, stop);
  value *= cell.factor;
  if (arb_is_zero(cell.rest.value.get()) == 0) value += cell.rest.value;
  if (arb_is_zero(cell.rest.slope.get()) == 0) {
    const Rational to_knot = cell_width_ - Rational(spot->offset) / spot->denominator;
    value += cell.rest.slope * Real(to_knot, value.precision());
  }
  return value;
}

}  // namespace paretosum::detail::delay
