#include "convolution/delay/table/recursion.hpp"

#include <algorithm>
#include <cmath>

#include "convolution/delay/panel/panel_solver.hpp"
#include "convolution/delay/table/layout.hpp"
#include "convolution/delay/table/mixer.hpp"

// Level k holds z = y_k / q^j on its cell j, so that a step's right side is a plain difference of two cells.
// See docs/proofs/convolution.md, "The recursion".

namespace paretosum::detail::delay {
namespace {

class Recursion {
 public:
  Recursion(const StandardLaw& law, const Plan& plan, const Rational& t, const Stop& stop)
      : law_(law),
        plan_(plan),
        stop_(stop),
        ball_precision_(plan.precision + 64 + std::lround(3 * plan.stiffness)),
        boundary_(law.term, plan.primitive, ball_precision_),
        layout_(law, plan, t, stop),
        mixer_(law, plan, boundary_, layout_, stop),
        solver_(plan.precision, plan.precision + 8, stop) {}

  Table run() && {
    // A single cell need not be held whole: each level's value is carried from one panel to the next.
    const bool one_cell = plan_.span == Span::bottom || plan_.span == Span::tail;
    const std::size_t block = one_cell ? 1 : layout_.mesh.size();
    unsigned long last_kept = 0;
    for (const Group& group : layout_.groups) last_kept = std::max(last_kept, group.panels.end);
    for (first_panel_ = 0; first_panel_ < last_kept; first_panel_ += block) {
      panels_.clear();
      for (std::size_t i = first_panel_; i < first_panel_ + block; ++i) {
        panels_.push_back(layout_.mesh.panel(i, one_cell ? Rational(0) : law_.term.cell_width));
      }
      convolve_panels();
    }
    return std::move(mixer_).table();
  }

 private:
  using Cell = std::vector<PanelFunction>;

  void convolve_panels() {
    cells_.clear();

    for (unsigned long k = 1; k <= layout_.depths[first_panel_]; ++k) {
      solver_.set_precision(plan_.precision_in(plan_.stage_of(k)));
      form_right_sides(k);
      const StepEquation equation(law_.term.alpha, k, boundary_.order());
      solve_rightwards(equation);
      solve_leftwards(equation);
      mixer_.add_level(k, cells_, first_panel_);
    }
  }

  /// Turns level k - 1 into the right sides of level k, in place.
  void form_right_sides(unsigned long k) {
    const Level& level = layout_.levels[k];
    if (level.solves(k - 1)) cells_[k - 1] = cell_above_support(k - 1);

    for (auto entry = cells_.rbegin(); entry != cells_.rend(); ++entry) {
      auto& [cell, polynomials] = *entry;
      if (!level.solves(cell) || (cell == 0 && !law_.term.is_bounded())) continue;
      const Cell outside = cell == 0 ? cell_below_support(k - 1) : Cell();
      const Cell& delayed = cell == 0 ? outside : cells_.at(cell - 1);
      for (std::size_t i = 0; i < panels_.size(); ++i) {
        stop_.check();
        polynomials[i].subtract(delayed[i]);
      }
    }
    std::erase_if(cells_, [&](const auto& entry) { return !level.solves(entry.first); });
  }

  [[nodiscard]] Cell cell_above_support(unsigned long k) const {
    const Real value = boundary_.above(k) / pow(boundary_.q(), k);
    return {panels_.size(), PanelFunction(value, Real::zero(2), plan_.pieces)};
  }

  [[nodiscard]] Cell cell_below_support(unsigned long k) const {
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
    const unsigned long k = equation.k;
    if (layout_.levels[k].rightward_end == 0) return;
    if (carried_.size() < k) {
      carried_.resize(k);
      carried_.back() = boundary_.at_start(k, layout_.mesh.edge(first_panel_));
    }
    Real& value = carried_[k - 1];
    for (unsigned long cell = 0; cell < layout_.levels[k].rightward_end; ++cell) {
      if (cell > 0) value /= boundary_.q();
      Cell& polynomials = cells_.at(cell);
      for (std::size_t i = 0; i < panels_.size(); ++i) {
        solver_.solve(equation, panels_[i], cell, Direction::rightwards, polynomials[i], value);
      }
    }
  }

  void solve_leftwards(const StepEquation& equation) {
    const unsigned long k = equation.k;
    if (layout_.levels[k].leftward_begin == k) return;
    Real value = boundary_.at_top(k) / pow(boundary_.q(), k - 1);
    for (unsigned long cell = k; cell-- > layout_.levels[k].leftward_begin;) {
      Cell& polynomials = cells_.at(cell);
      for (std::size_t i = panels_.size(); i-- > 0;) {
        solver_.solve(equation, panels_[i], cell, Direction::leftwards, polynomials[i], value);
      }
      value *= boundary_.q();
    }
  }

  const StandardLaw& law_;
  const Plan& plan_;
  const Stop& stop_;
  slong ball_precision_;
  Boundary boundary_;
  Layout layout_;
  Mixer mixer_;
  PanelSolver solver_;

  /// The block of panels being solved, and the current level on them, by cell.
  std::size_t first_panel_ = 0;
  std::vector<Panel> panels_;
  Mixer::Cells cells_;
  /// Each level's value at the right edge of what it has solved from 0.
  std::vector<Real> carried_;
};

}  // namespace

Table convolve(const StandardLaw& law, const Plan& plan, const Rational& t, const Stop& stop) {
  return Recursion(law, plan, t, stop).run();
}

}  // namespace paretosum::detail::delay
