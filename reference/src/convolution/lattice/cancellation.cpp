#include "convolution/lattice/cancellation.hpp"

#include <algorithm>

#include "law/rationals.hpp"

namespace paretosum::detail::lattice {

Cancellation::Cancellation(const StandardLaw& law, const Plan& plan, const Piece& piece, const Real& atom,
                           Quadrature& quadrature)
    : count_(law.count, plan.precision), lift_(piece.real(plan.lift)), top_(Real::unknown(plan.precision)) {
  if (plan.kind == Plan::Kind::split) beyond_ = piece.density(piece.to().value());
  const Real lowest = plan.kernel.passed();
  const End turn = piece.turning_point();
  const bool falls_first = piece.slope(Real::zero(piece.precision())).is_negative();
  if (piece.gamma() < 0 && piece.tilt() < 0) {
    stack(piece, turn.value(), Rational(0), lowest);
    stack(piece, turn.value(), piece.to(), lowest);
  } else if (piece.gamma() > 0 && piece.tilt() > 0) {
    stack(piece, 0, turn, lowest);
    stack(piece, piece.to().value(), turn, lowest);
  } else if (falls_first) {
    stack(piece, 0, piece.to(), lowest);
  } else {
    stack(piece, piece.to().value(), Rational(0), lowest);
  }

  const Real one(1, piece.precision()), shift = piece.real(law.offset - 1), plain = quadrature.mass(piece);
  mass_ = plain + atom;
  if (piece.to()) top_ = piece.real(law.offset + *piece.to());
  first_ = second_ = Real::unknown(piece.precision());
  if (count_.dispersion() <= 0 && !certainly_less(top_ * lowest, Real(4, 8_bits))) return;
  // x = (1 + z) + shift.
  const Real once = quadrature.mass(piece.times(one, 1)), twice = quadrature.mass(piece.times(one, 2));
  const Real end = piece.to() ? top_ : Real();
  first_ = once + shift * plain + end * atom;
  second_ = twice + shift * (2 * once + shift * plain) + end * end * atom;
}

void Cancellation::stack(const Piece& piece, const Rational& high, const End& low, const Real& lowest) {
  constexpr int most_boxes = 320;
  Rational width = 1024 / midpoint_rational(lowest);
  if (low) width = std::min<Rational>(width, abs(*low - high));
  // Below this width the density is nearly flat.
  const Real flat = 1 / (16 * (abs(piece.real(piece.tilt())) + abs(piece.real(piece.gamma() / (1 + high)))));
  const int direction = low && *low < high ? -1 : 1;
  Real below = Real::zero(piece.precision());
  for (int box = 0; box < most_boxes && width > 0; ++box) {
    const Real level = piece.density(Rational(high + direction * width)), real_width(width, 48_bits);
    boxes_.push_back({((level - below) * real_width).at(48), real_width});
    below = level;
    if (!flat.is_finite() || certainly_less(real_width, flat)) break;
    width = midpoint_rational(real_width * 27 / 32);
  }
}

Real Cancellation::term_size(const Real& frequency) const {
  Real cancelled = Real::zero(48);
  for (const Box& box : boxes_) {
    const Real turn = (frequency * box.width).at(48), square = turn * turn / 12, root = sqrt(1 + square);
    cancelled += box.mass * square / (root * (1 + root));  // 1 - 1 / root
  }
  return mass_ - cancelled + beyond_ / frequency;
}

Real Cancellation::sum_size(const Real& low) const {
  return least(count_.most(term_size(low)), least(by_variance(low), by_phase(low)));
}

Real Cancellation::by_variance(const Real& low) const {
  const Real turn = low * top_;
  if (!certainly_less(turn, Real(3, 8_bits))) return Real::unknown(64);
  const Real pace = sin(turn) / top_, square = pace * pace;
  if (count_.dispersion() >= 0) return count_.most(mass_ - square * second_ / 2 + beyond_ / low);
  const Real base = count_.base(mass_), &p = count_.rate();
  const Real size = (base * base - square * p * (base * second_ - p * first_ * first_)).upper();
  return pow(size, count_.size() / 2);
}

Real Cancellation::by_phase(const Real& low) const {
  if (count_.dispersion() <= 0) return Real::unknown(64);
  const auto sine = [&](const Real& frequency) {
    return frequency * (first_ - (lift_ + frequency / 2) * second_);
  };
  const Real least_sine = min(sine(low), sine(2 * low)) - beyond_ / low;
  return least_sine.is_positive() ? pow(count_.rate() * least_sine.lower(), -count_.size())
                                  : Real::unknown(64);
}

}  // namespace paretosum::detail::lattice
