#include "convolution/delay/panel/panel_solver.hpp"

#include "convolution/random_cases.hpp"

namespace paretosum::testing {
namespace {

using namespace detail::delay;  // NOLINT(*-using-namespace)

constexpr slong solution_bits = 600;

/// A step whose right side is a multiple of (t + k)^2 plus a constant, so that its solution is known.
struct KnownStep {
  Rational alpha;
  long k, order, cell;
  Panel panel;
  long square, constant, free;

  explicit KnownStep(Draws& draws)
      : alpha(random_alpha(draws) * (draws.integer(0, 2) == 0 ? -1 : 1)),
        k(draws.integer(1, 4)),
        order(draws.integer(-1, 1)),
        cell(draws.integer(0, 2)),
        square(draws.integer(-3, 3)),
        constant(draws.integer(-100000, 100000)),
        free(draws.integer(-100000, 100000)) {
    if (k * alpha + order == 0 || k * alpha + order == -2) alpha -= 3;
    const long half_width = draws.integer(1, 60);
    panel = {half_width + draws.integer(0, 100), half_width, 100, 220};
  }

  /// t + k, times the panel's denominator.
  [[nodiscard]] Integer at_centre() const {
    return panel.centre + panel.cell_width * cell + panel.denominator * k;
  }

  /// The right side, with its constant wrong by `error`.
  [[nodiscard]] PanelFunction right_side(long error, std::size_t pieces) const {
    PanelFunction result;
    result.exponent = 0;
    result.append() = square * at_centre() * at_centre() + constant + error;
    result.append() = 2 * square * at_centre() * panel.half_width;
    result.append() = square * panel.half_width * panel.half_width;
    result.errors.assign(pieces, Bound(std::abs(error), 0));
    return result;
  }

  [[nodiscard]] Real solution(const Rational& s) const {
    const Rational distance = at_centre() + panel.half_width * s;
    const Rational rate = k * alpha + order;
    const Rational forced =
        k * density_at_zero(alpha) * (square * distance * distance / (rate + 2) + constant / rate);
    return Real(forced, solution_bits) +
           free * pow(Real(Rational(at_centre() / distance), solution_bits), Real(rate, solution_bits));
  }
};

/// What the solver is given, besides the step.
struct Inputs {
  slong precision = 120, factor_precision = 128;
  long error_of_right_side = 0, error_at_start = 0;
};

/// The largest radius that the solver gives, the largest true error, and the largest value.
struct Outcome {
  double radius = 0, error = 0, size = 0;
};

/// Checks the enclosure at both ends of each piece.
Outcome check_solution(Draws& draws, const Inputs& inputs) {
  const KnownStep step(draws);
  const long pieces = draws.integer(1, 3);
  const long start = draws.integer(0, 1) == 0 ? -1 : 1;
  PanelFunction function = step.right_side(inputs.error_of_right_side, pieces);
  Real value = step.solution(start) + inputs.error_at_start;
  value.add_error(Real(inputs.error_at_start, solution_bits));

  const Stop never;
  PanelSolver(inputs.precision, inputs.factor_precision, never)
      .solve(StepEquation(step.alpha, step.k, static_cast<int>(step.order)), step.panel, step.cell,
             start < 0 ? Direction::rightwards : Direction::leftwards, function, value);

  CHECK(value.overlaps(step.solution(-start)));
  Outcome outcome{.radius = value.radius().estimate()};
  for (long end = 0; end < 2 * pieces; ++end) {
    const Rational s = fraction_of(2 * ((end + 1) / 2), pieces) - 1;
    Rational sum = 0;
    for (std::size_t m = function.size(); m-- > 0;) sum = sum * s + function[m];
    Real claimed = ldexp(Real(sum, solution_bits), function.exponent);
    arb_add_error_mag(claimed.get(), function.errors[end / 2].get());
    const Real solution = step.solution(s);
    CHECK(claimed.overlaps(solution));
    outcome.radius = std::max(outcome.radius, claimed.radius().estimate());
    outcome.error = std::max(outcome.error, std::abs((claimed - solution).estimate()));
    outcome.size = std::max(outcome.size, std::abs(solution.estimate()));
  }
  return outcome;
}

TEST_CASE("a panel's solution is enclosed, and not much too widely, whichever error rules") {
  for (int trial = 0; trial < trials(200); ++trial) {
    CAPTURE(trial);
    Draws draws(trial);
    const slong few_bits = draws.integer(2, 40);
    const long error = draws.integer(-1000, 1000);
    const auto check_rounding = [&](const Inputs& inputs, slong bits) {
      const Outcome outcome = check_solution(draws, inputs);
      CHECK(outcome.radius <= std::ldexp(outcome.size, static_cast<int>(30 - bits)));
    };
    check_rounding({}, 120);
    check_rounding({.precision = few_bits}, few_bits);
    check_rounding({.factor_precision = few_bits + 2}, few_bits);
    // A constant error in what the solver is given is the worst one, so its bound is nearly met.
    for (const Inputs& inputs : {Inputs{.error_of_right_side = error}, Inputs{.error_at_start = error}}) {
      const Outcome outcome = check_solution(draws, inputs);
      CHECK(outcome.radius <= 2 * outcome.error + std::ldexp(outcome.size, -90));
    }
  }
}

}  // namespace
}  // namespace paretosum::testing
