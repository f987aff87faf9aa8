#include "convolution/delay/panel/panel_solver.hpp"

#include <cmath>
#include <numbers>

namespace paretosum::detail::delay {
namespace {

Real quotient(const Integer& numerator, const Integer& denominator, slong precision) {
  return scaled_integer(numerator, 0, precision) / scaled_integer(denominator, 0, precision);
}

/// About log2 (1 - x)^-|a|: how far the homogeneous solution can magnify a rounding within the panel.
slong magnification_bits(const Range& rate, const Bound& x) {
  const double stiffness = mag_get_d((rate.high * x).get());
  return std::lround(stiffness * (1 + 0.7 * mag_get_d(x.get())) * std::numbers::log2e);
}

}  // namespace

StepEquation::StepEquation(const Rational& alpha, unsigned long terms, int order)
    : k(terms),
      rate(alpha.get_num() * terms + alpha.get_den() * order),
      weight(Rational(density_at_zero(alpha) * alpha.get_den() * terms)),
      denominator(alpha.get_den()),
      size_of_rate(rate, denominator),
      size_of_weight(Range(weight, denominator).high) {}

void PanelSolver::solve(const StepEquation& equation, const Panel& panel, unsigned long cell,
                        Direction direction, PanelFunction& function, Real& value) {
  const int start_side = direction == Direction::rightwards ? -1 : 1;
  distance_ = panel.centre + panel.cell_width * cell + panel.denominator * equation.k;
  const Bound x = Range(panel.half_width, distance_).high;
  const Range left_distance(distance_ - panel.half_width, panel.half_width);
  growth_.prepare(left_distance, equation.size_of_rate, sgn(equation.rate), direction,
                  function.errors.size());

  // The right side is multiplied by k c x. Where that is small, its unit can be as much coarser.
  const slong log2_weight = std::min<slong>(0, (equation.size_of_weight * x).exponent());
  const slong guard_bits = magnification_bits(equation.size_of_rate, x);
  const auto set_forcing = [&] {
    forcing_ = function.errors;
    for (Bound& piece : forcing_) piece *= equation.size_of_weight;
  };
  set_forcing();
  const slong unit = choose_unit(function, value, log2_weight, guard_bits);
  function.rescale(unit - log2_weight);
  set_forcing();
  set_recurrence(equation, panel, -log2_weight, factor_precision_ + 2 * guard_bits);

  solution_.exponent = unit;
  const std::size_t forced_equations = solve_from_zero(function);
  solution_.sum_by_parity(even_, odd_);
  const Integer missing = in_units(value, unit) - value_at_edge(start_side);
  const std::size_t free_equations =
      add_homogeneous(value_at_centre(equation, panel, start_side, missing, guard_bits));
  solution_.sum_by_parity(even_, odd_);

  // (S3): nothing above need be accurate, since the mismatch at the start is measured.
  const Bound mismatch(value - scaled_integer(value_at_edge(start_side), unit, 2));
  const Bound local = residual(std::max(forced_equations, free_equations), function) *
                      (left_distance.high + Bound(1, 0));  // divided by x
  const Bound end_error = growth_.propagate(mismatch, forcing_, local, solution_.errors);
  value = scaled_integer(value_at_edge(-start_side), unit, value.precision());
  arb_add_error_mag(value.get(), end_error.get());
  solution_.drop_zero_terms();
  std::swap(function, solution_);
}

/// The unit of the coefficients: `precision_` bits below the solution, but no finer than inherited errors
/// merit.
slong PanelSolver::choose_unit(const PanelFunction& right_side, const Real& start, slong log2_weight,
                               slong guard_bits) {
  const slong forced_size = right_side.exponent + right_side.height() + log2_weight;
  const slong size = std::max(Bound(start).exponent(), forced_size);
  const Bound at_end = growth_.propagate(Bound(start.radius()), forcing_, Bound(), solution_.errors);
  const slong inherited =
      std::min(at_end, *std::min_element(solution_.errors.begin(), solution_.errors.end())).exponent();
  const auto terms = static_cast<std::size_t>(precision_ + 4 * guard_bits);
  const slong harmless = inherited - 2 * bits_of_count(terms) - 12;
  return std::max(size - precision_, harmless) - guard_bits;
}

void PanelSolver::set_recurrence(const StepEquation& equation, const Panel& panel, slong weight_shift,
                                 slong bits) {
  auto& [slope, rate, weight, divisor, shift] = recurrence_;
  slope = panel.half_width * equation.denominator;
  rate = panel.half_width * equation.rate;
  weight = panel.half_width * equation.weight;
  weight <<= weight_shift;
  divisor = distance_ * equation.denominator;
  shift = 0;
  constexpr slong always_short = 52;
  if (bit_length(divisor) <= std::max(always_short, bits / 3)) return;
  shift = bits;
  for (Integer* factor : {&slope, &rate, &weight}) *factor = (*factor << bits) / divisor;
  divisor = 1;
}

/// numerator_ over the divisor of the m-th equation, rounded towards zero.
void PanelSolver::divide(Integer& quotient, std::size_t m) {
  if (m % terms_between_checks == 0) stop_.check();
  if (recurrence_.shift > 0)
    mpz_tdiv_q_2exp(numerator_.get_mpz_t(), numerator_.get_mpz_t(), recurrence_.shift);
  mpz_srcptr divisor = recurrence_.divisor.get_mpz_t();
  unsigned long word = 0;
  if (mpz_size(divisor) == 1 && !__builtin_mul_overflow(mpz_getlimbn(divisor, 0), m + 1, &word)) {
    mpz_tdiv_q_ui(quotient.get_mpz_t(), numerator_.get_mpz_t(), word);
  } else {
    divisor_ = recurrence_.divisor * (m + 1);
    quotient = numerator_ / divisor_;
  }
}

/// The solution that is 0 at the centre. Returns how many equations it rounded: the rest read 0 = 0.
std::size_t PanelSolver::solve_from_zero(const PanelFunction& right_side) {
  solution_.clear();
  solution_.append() = 0;
  factor_ = recurrence_.rate;
  std::size_t m = 0;
  for (; m < right_side.size() || sgn(solution_[m]) != 0; ++m) {
    if (m < right_side.size()) {
      numerator_ = recurrence_.weight * right_side[m];
    } else {
      numerator_ = 0;
    }
    mpz_submul(numerator_.get_mpz_t(), factor_.get_mpz_t(), solution_[m].get_mpz_t());
    divide(solution_.append(), m);
    factor_ += recurrence_.slope;
  }
  return m;
}

/// Adds the solution for r = 0 that is `term` at the centre. Returns how many equations it rounded.
std::size_t PanelSolver::add_homogeneous(Integer term) {
  factor_ = -recurrence_.rate;
  std::size_t m = 0;
  for (; sgn(term) != 0; ++m) {
    if (m == solution_.size()) solution_.append() = 0;
    solution_[m] += term;
    numerator_ = factor_ * term;
    divide(term, m);
    factor_ -= recurrence_.slope;
  }
  return m;
}

/// The homogeneous solution is a multiple of (1 + x s)^-a.
Integer PanelSolver::value_at_centre(const StepEquation& equation, const Panel& panel, int side,
                                     const Integer& value_at_edge, slong guard_bits) const {
  const slong bits = bit_length(value_at_edge) + guard_bits + 32;
  const Real x = quotient(panel.half_width, distance_, bits);
  const Real ratio = exp(quotient(equation.rate, equation.denominator, bits) * log1p(x * side));
  return in_units(ratio * scaled_integer(value_at_edge, 0, bits), 0);
}

/// A bound on (1 + x s) y' + a x y - k c x r over the panel, for the two polynomials.
Bound PanelSolver::residual(std::size_t equations, const PanelFunction& right_side) const {
  // (S1): each of the two passes misses its m-th equation by less than m + 1 units.
  Bound rounding = Bound(equations, solution_.exponent) * Bound(equations + 1, 0);
  if (recurrence_.shift == 0) return rounding;
  // (S2): the recurrence's three factors are each within 2^-shift.
  const slong height = std::max(solution_.height(), right_side.height());
  return rounding + rounding * Bound(1, height - recurrence_.shift);
}

Integer PanelSolver::value_at_edge(int side) const { return even_ + side * odd_; }

}  // namespace paretosum::detail::delay
