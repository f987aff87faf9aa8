#include "convolution/delay/table/recursion.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "convolution/delay/panel/panel_solver.hpp"
#include "convolution/delay/table/layout.hpp"

// Level k holds z = y_k / q^j on its cell j, so that a step's right side is a plain difference of two cells.
// See docs/proofs/convolution.md, "The recursion".

namespace paretosum::detail::delay {
namespace {

class Recursion {
 public:
  Recursion(const StandardLaw& law, const Plan& plan, const Position& position, const Stop& stop)
      : law_(law),
        plan_(plan),
        stop_(stop),
        ball_precision_(plan.precision + 64 + std::lround(3 * plan.stiffness)),
        boundary_(law, plan.primitive, ball_precision_),
        layout_(law, plan, position, stop),
        solver_(plan.precision, plan.precision + 8, stop) {
    for (std::uint64_t cell = plan.first_cell; cell <= plan.last_cell; ++cell) {
      output_.push_back(empty_output(cell));
    }
  }

  Table run() && {
    // A single cell need not be held whole: each level's value is carried from one panel to the next.
    const bool one_cell = plan_.span == Span::bottom || plan_.span == Span::tail;
    const std::size_t block = one_cell ? 1 : layout_.mesh.size();
    for (first_panel_ = 0; first_panel_ < layout_.last_kept; first_panel_ += block) {
      panels_.clear();
      for (std::size_t i = first_panel_; i < first_panel_ + block; ++i) {
        panels_.push_back(layout_.mesh.panel(i, one_cell ? Rational(0) : law_.term.cell_width));
      }
      convolve_panels();
    }
    layout_.mesh.crop(layout_.first_kept, layout_.last_kept);
    return {law_.term.cell_width, std::move(layout_.mesh), plan_.first_cell, std::move(output_)};
  }

 private:
  using Cell = std::vector<PanelFunction>;

  void convolve_panels() {
    cells_.clear();
    Integer binomial = 1;
    for (std::uint64_t k = 1; k <= layout_.depths[first_panel_]; ++k) {
      form_right_sides(k);
      const StepEquation equation(law_.term.alpha, k, boundary_.order());
      solve_rightwards(equation);
      solve_leftwards(equation);
      if (law_.term.model == Model::censored) {
        binomial = binomial * (law_.count.n() - k + 1) / k;
        collect(k, binomial);
      }
    }
    if (law_.term.model != Model::censored) collect(law_.count.n(), 1);
  }

  /// Turns level k - 1 into the right sides of level k, in place.
  void form_right_sides(std::uint64_t k) {
    const Level& level = layout_.levels[k];
    if (level.solves(k - 1)) cells_[k - 1] = cell_above_support(k - 1);
    const Integer minus_one = -1;
    for (auto entry = cells_.rbegin(); entry != cells_.rend(); ++entry) {
      auto& [cell, polynomials] = *entry;
      if (!level.solves(cell) || (cell == 0 && !law_.term.is_bounded())) continue;
      const Cell outside = cell == 0 ? cell_below_support(k - 1) : Cell();
      const Cell& delayed = cell == 0 ? outside : cells_.at(cell - 1);
      for (std::size_t i = 0; i < panels_.size(); ++i) {
        stop_.check();
        polynomials[i].add_multiple(minus_one, delayed[i]);
      }
    }
    std::erase_if(cells_, [&](const auto& entry) { return !level.solves(entry.first); });
  }

  [[nodiscard]] Cell cell_above_support(std::uint64_t k) const {
    const Real value = boundary_.above(k) / pow(boundary_.q(), k);
    return {panels_.size(), PanelFunction(value, Real::zero(2), plan_.pieces)};
  }

  [[nodiscard]] Cell cell_below_support(std::uint64_t k) const {
    const Line line = boundary_.below(k);
    if (arb_is_zero(line.slope.get()) != 0) {
      return {panels_.size(), PanelFunction(boundary_.q() * line.value, line.slope, plan_.pieces)};
    }
    Cell cell;
    for (const Panel& panel : panels_) {
      const Real denominator = scaled_integer(panel.denominator, 0, ball_precision_);
      const Real distance = boundary_.cell_width() - scaled_integer(panel.centre, 0, 2) / denominator;
      const Real half_width = scaled_integer(panel.half_width, 0, 2) / denominator;
      cell.emplace_back(boundary_.q() * (line.value + line.slope * distance),
                        -boundary_.q() * line.slope * half_width, plan_.pieces);
    }
    return cell;
  }

  void solve_rightwards(const StepEquation& equation) {
    const std::uint64_t k = equation.k;
    if (layout_.levels[k].rightward_end == 0) return;
    if (carried_.size() < k) {
      carried_.resize(k);
      carried_.back() = boundary_.at_start(k, layout_.mesh.edge(first_panel_));
    }
    Real& value = carried_[k - 1];
    for (std::uint64_t cell = 0; cell < layout_.levels[k].rightward_end; ++cell) {
      if (cell > 0) value /= boundary_.q();
      Cell& polynomials = cells_.at(cell);
      for (std::size_t i = 0; i < panels_.size(); ++i) {
        solver_.solve(equation, panels_[i], cell, Direction::rightwards, polynomials[i], value);
      }
    }
  }

  void solve_leftwards(const StepEquation& equation) {
    const std::uint64_t k = equation.k;
    if (layout_.levels[k].leftward_begin == k) return;
    Real value = boundary_.at_top(k) / pow(boundary_.q(), k - 1);
    for (std::uint64_t cell = k; cell-- > layout_.levels[k].leftward_begin;) {
      Cell& polynomials = cells_.at(cell);
      for (std::size_t i = panels_.size(); i-- > 0;) {
        solver_.solve(equation, panels_[i], cell, Direction::leftwards, polynomials[i], value);
      }
      value *= boundary_.q();
    }
  }

  /// Adds level k, moved n - k cells to the right, to the table: (M1) of "The three models".
  void collect(std::uint64_t k, const Integer& weight) {
    const std::uint64_t censored = law_.count.n() - k;
    const std::size_t first = std::max(first_panel_, layout_.first_kept);
    const std::size_t last = std::min(first_panel_ + panels_.size(), layout_.last_kept);
    for (std::uint64_t cell = std::max(plan_.first_cell, censored); cell <= plan_.last_cell; ++cell) {
      Cell& sum = output_[cell - plan_.first_cell].panels;
      for (std::size_t i = first; i < last; ++i) {
        stop_.check();
        sum[i - layout_.first_kept].add_multiple(weight, cells_.at(cell - censored)[i - first_panel_]);
      }
    }
  }

  [[nodiscard]] Table::Cell empty_output(std::uint64_t cell) const {
    const Real zero = Real::zero(ball_precision_);
    Table::Cell output{pow(boundary_.q(), cell), {zero, zero}, Cell(layout_.last_kept - layout_.first_kept)};
    if (law_.term.model == Model::truncated) output.factor /= pow(boundary_.p(), law_.count.n());
    if (law_.term.model == Model::censored &&
        (plan_.primitive == Primitive::sf || plan_.primitive == Primitive::stoploss)) {
      output.rest = components_beyond(cell);
    }
    return output;
  }

  /// The mixture's components that lie wholly to the right of a cell, the atom among them: (M2).
  [[nodiscard]] Line components_beyond(std::uint64_t cell) const {
    Line sum{Real::zero(ball_precision_), Real::zero(ball_precision_)};
    Real binomial(1, ball_precision_);
    for (std::uint64_t k = 0; k + cell < law_.count.n(); ++k) {
      stop_.check();
      const Real weight = binomial * pow(boundary_.q(), law_.count.n() - k);
      const Line line = boundary_.below(k);
      sum.value +=
          weight * (line.value + line.slope * boundary_.cell_width() * (law_.count.n() - k - cell - 1));
      sum.slope += weight * line.slope;
      binomial = binomial * (law_.count.n() - k) / (k + 1);
    }
    return sum;
  }

  const StandardLaw& law_;
  const Plan& plan_;
  const Stop& stop_;
  slong ball_precision_;
  Boundary boundary_;
  Layout layout_;
  PanelSolver solver_;

  std::vector<Table::Cell> output_;

  /// The block of panels being solved, and the current level on them, by cell.
  std::size_t first_panel_ = 0;
  std::vector<Panel> panels_;
  std::map<std::uint64_t, Cell> cells_;
  /// Each level's value at the right edge of what it has solved from 0.
  std::vector<Real> carried_;
};

}  // namespace

Table convolve(const StandardLaw& law, const Plan& plan, const Position& position, const Stop& stop) {
  return Recursion(law, plan, position, stop).run();
}

}  // namespace paretosum::detail::delay
