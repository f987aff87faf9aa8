#include "convolution/recursion.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "convolution/panel_solver.hpp"

// Level k holds z = y_k / q^j on its cell j, so that a step's right side is a plain difference of two cells.
// See docs/convolution.md, "The recursion".

namespace paretosum::detail::convolution {
namespace {

/// Level k solves the cells below `rightward_end` from 0, and those from `leftward_begin` on from kL.
struct Level {
  std::uint64_t rightward_end, leftward_begin;

  [[nodiscard]] bool solves(std::uint64_t cell) const {
    return cell < rightward_end || cell >= leftward_begin;
  }
};

/// The first cell of level k that is solved from the top.
std::uint64_t turning_cell(const Plan& plan, std::uint64_t k) {
  if (plan.span == Span::top) return 0;
  if (plan.span == Span::bottom || plan.rightward_share >= 1) return k;
  const auto share = static_cast<std::uint64_t>(std::ceil(plan.rightward_share * static_cast<double>(k)));
  return std::min(k - 1, std::max<std::uint64_t>(1, share));
}

/// The cells that the table depends on, for k = 0..n.
std::vector<Level> needed_cells(const Plan& plan, std::uint64_t n) {
  std::vector<Level> levels(n + 1, Level{0, 0});
  const std::uint64_t last_turn = turning_cell(plan, n);
  levels[n] = {plan.first_cell < last_turn ? std::min(plan.last_cell + 1, last_turn) : 0,
               plan.last_cell >= last_turn ? std::max(plan.first_cell, last_turn) : n};
  for (std::uint64_t k = n - 1; k >= 1; --k) {
    const std::uint64_t turn = turning_cell(plan, k);
    const std::uint64_t end = std::min(levels[k + 1].rightward_end, k);
    const std::uint64_t begin = std::max<std::uint64_t>(levels[k + 1].leftward_begin, 1) - 1;
    levels[k] = {begin < turn ? turn : std::min(end, turn), end > turn ? turn : std::max(begin, turn)};
  }
  return levels;
}

Mesh mesh_for(const StandardLaw& law, const Plan& plan, const Stop& stop) {
  Rational length = plan.span == Span::cells ? law.cell_width : short_number_above(plan.log2_length);
  if (law.is_bounded()) length = std::min(length, law.cell_width);
  const Rational from = plan.span == Span::top ? Rational(law.cell_width - length) : Rational(0);
  return {law, from, from + length, plan.stiffness, stop};
}

class Recursion {
 public:
  Recursion(const StandardLaw& law, const Plan& plan, const Position& position, const Stop& stop)
      : law_(law),
        plan_(plan),
        stop_(stop),
        ball_precision_(plan.precision + 64 + std::lround(3 * plan.stiffness)),
        boundary_(law, plan.primitive, ball_precision_),
        mesh_(mesh_for(law, plan, stop)),
        levels_(needed_cells(plan, law.n)),
        solver_(plan.precision, stop),
        last_kept_(mesh_.size()) {
    if (!plan.keeps_all_panels) {
      const std::size_t index = mesh_.find(position.offset);
      first_kept_ = std::max<std::size_t>(index, 1) - 1;
      last_kept_ = std::min(index + 2, mesh_.size());
    }
    for (std::uint64_t cell = plan.first_cell; cell <= plan.last_cell; ++cell) {
      output_.push_back(empty_output(cell));
    }
  }

  Table run() && {
    // A single cell need not be held whole: each level's value is carried from one panel to the next.
    const std::size_t block = plan_.span == Span::bottom ? 1 : mesh_.size();
    for (first_panel_ = 0; first_panel_ < last_kept_; first_panel_ += block) {
      panels_.clear();
      for (std::size_t i = first_panel_; i < first_panel_ + block; ++i) {
        panels_.push_back(mesh_.panel(i, plan_.span == Span::bottom ? Rational(0) : law_.cell_width));
      }
      convolve_panels();
    }
    mesh_.crop(first_kept_, last_kept_);
    return {law_.cell_width, std::move(mesh_), plan_.first_cell, std::move(output_)};
  }

 private:
  using Cell = std::vector<Polynomial>;

  void convolve_panels() {
    cells_.clear();
    Integer binomial = 1;
    for (std::uint64_t k = 1; k <= law_.n; ++k) {
      form_right_sides(k);
      const StepEquation equation(law_.alpha, k, boundary_.order());
      solve_rightwards(equation);
      solve_leftwards(equation);
      if (law_.model == Model::censored) {
        binomial = binomial * (law_.n - k + 1) / k;
        collect(k, binomial);
      }
    }
    if (law_.model != Model::censored) collect(law_.n, 1);
  }

  /// Turns level k - 1 into the right sides of level k, in place.
  void form_right_sides(std::uint64_t k) {
    const Level& level = levels_[k];
    if (level.solves(k - 1)) cells_[k - 1] = cell_above_support(k - 1);
    const Integer minus_one = -1;
    for (auto entry = cells_.rbegin(); entry != cells_.rend(); ++entry) {
      auto& [cell, polynomials] = *entry;
      if (!level.solves(cell) || (cell == 0 && !law_.is_bounded())) continue;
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
    return {panels_.size(), Polynomial(value, Real::zero(2), plan_.pieces)};
  }

  [[nodiscard]] Cell cell_below_support(std::uint64_t k) const {
    const Line line = boundary_.below(k);
    if (arb_is_zero(line.slope.get()) != 0) {
      return {panels_.size(), Polynomial(boundary_.q() * line.value, line.slope, plan_.pieces)};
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
    if (first_panel_ == 0) carried_.push_back(boundary_.at_bottom(k));
    Real& value = carried_[k - 1];
    for (std::uint64_t cell = 0; cell < levels_[k].rightward_end; ++cell) {
      if (cell > 0) value /= boundary_.q();
      Cell& polynomials = cells_.at(cell);
      for (std::size_t i = 0; i < panels_.size(); ++i) {
        solver_.solve(equation, panels_[i], cell, Direction::rightwards, polynomials[i], value);
      }
    }
  }

  void solve_leftwards(const StepEquation& equation) {
    const std::uint64_t k = equation.k;
    if (levels_[k].leftward_begin == k) return;
    Real value = boundary_.at_top(k) / pow(boundary_.q(), k - 1);
    for (std::uint64_t cell = k; cell-- > levels_[k].leftward_begin;) {
      Cell& polynomials = cells_.at(cell);
      for (std::size_t i = panels_.size(); i-- > 0;) {
        solver_.solve(equation, panels_[i], cell, Direction::leftwards, polynomials[i], value);
      }
      value *= boundary_.q();
    }
  }

  /// Adds level k, moved n - k cells to the right, to the table: (M1) of "The three models".
  void collect(std::uint64_t k, const Integer& weight) {
    const std::uint64_t censored = law_.n - k;
    const std::size_t first = std::max(first_panel_, first_kept_);
    const std::size_t last = std::min(first_panel_ + panels_.size(), last_kept_);
    for (std::uint64_t cell = std::max(plan_.first_cell, censored); cell <= plan_.last_cell; ++cell) {
      Cell& sum = output_[cell - plan_.first_cell].panels;
      for (std::size_t i = first; i < last; ++i) {
        stop_.check();
        sum[i - first_kept_].add_multiple(weight, cells_.at(cell - censored)[i - first_panel_]);
      }
    }
  }

  [[nodiscard]] Table::Cell empty_output(std::uint64_t cell) const {
    const Real zero = Real::zero(ball_precision_);
    Table::Cell output{pow(boundary_.q(), cell), {zero, zero}, Cell(last_kept_ - first_kept_)};
    if (law_.model == Model::truncated) output.factor /= pow(boundary_.p(), law_.n);
    if (law_.model == Model::censored &&
        (plan_.primitive == Primitive::sf || plan_.primitive == Primitive::stoploss)) {
      output.rest = components_beyond(cell);
    }
    return output;
  }

  /// The mixture's components that lie wholly to the right of a cell, the atom among them: (M2).
  [[nodiscard]] Line components_beyond(std::uint64_t cell) const {
    Line sum{Real::zero(ball_precision_), Real::zero(ball_precision_)};
    Real binomial(1, ball_precision_);
    for (std::uint64_t k = 0; k + cell < law_.n; ++k) {
      stop_.check();
      const Real weight = binomial * pow(boundary_.q(), law_.n - k);
      const Line line = boundary_.below(k);
      sum.value += weight * (line.value + line.slope * boundary_.cell_width() * (law_.n - k - cell - 1));
      sum.slope += weight * line.slope;
      binomial = binomial * (law_.n - k) / (k + 1);
    }
    return sum;
  }

  const StandardLaw& law_;
  const Plan& plan_;
  const Stop& stop_;
  slong ball_precision_;
  Boundary boundary_;
  Mesh mesh_;
  std::vector<Level> levels_;
  PanelSolver solver_;
  std::size_t first_kept_ = 0, last_kept_;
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

}  // namespace paretosum::detail::convolution
