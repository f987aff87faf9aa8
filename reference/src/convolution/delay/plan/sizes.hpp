#pragma once

#include "convolution/delay/plan/fitted.hpp"
#include "convolution/delay/plan/logarithms.hpp"
#include "convolution/delay/plan/right_tail.hpp"
#include "law/standard_law.hpp"

namespace paretosum::detail::delay {

/// A law in doubles, for planning.
struct Sizes {
  explicit Sizes(const StandardLaw& law);

  /// The same, with another number of levels.
  [[nodiscard]] Sizes with_levels(double levels) const;
  /// Whether so many levels leave some out.
  [[nodiscard]] bool is_cut_at(unsigned long levels) const {
    return is_mixed || static_cast<double>(levels) < n;
  }

  /// -log2 of the chance that one Lomax term is below an offset.
  [[nodiscard]] double bits_of_mass_below(double log2_offset) const;
  /// By how many factors of e the homogeneous solution changes from 0 to an offset.
  [[nodiscard]] double stiffness_up_to(double log2_offset) const;
  [[nodiscard]] double panels_up_to(double log2_offset, double stiffness) const;
  /// The width of a panel far beyond n, on which `depth` levels are solved.
  [[nodiscard]] double octaves_per_far_panel(double depth, double stiffness) const;

  Model model;
  /// Whether the count is random, whether terms start above 0, and whether alpha <= 0.
  bool is_mixed, is_shifted, is_flat;
  /// The levels, and the size of alpha.
  double n, log2_n, log2_alpha, alpha;
  /// log2 of L, of 1 + L, of 1 / q and of 1 / p. The first three are infinite for the unbounded model.
  /// Where q > 1, these hold log2 q and 1 / q.
  double log2_width, log2_top, bits_of_q, bits_of_p;
  double q;
  /// About the size of an ordinary term.
  double log2_typical;
  /// The length of the exact parameters.
  double parameter_bits;
  RightTail right_tail;
  /// Only the script that fits them has others.
  const Fitted* fitted = &fitted_constants;
};

/// A position in doubles: its cell, and its distances from that cell's knots.
struct Place {
  double cell, log2_from_left, log2_from_right;
};

Place place_of(const Term& term, const Sizes& sizes, const Rational& t);

}  // namespace paretosum::detail::delay
