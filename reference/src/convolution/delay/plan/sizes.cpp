#include "convolution/delay/plan/sizes.hpp"

#include <algorithm>
#include <limits>

#include "convolution/delay/plan/position.hpp"

namespace paretosum::detail::delay {
namespace {

/// Mesh edges are rounded down, so panels are a little narrower than their limits.
constexpr double octaves_per_widest_panel = 1.17;
constexpr double stiffness_per_panel = 1.8;

double length_in_bits(const Rational& x) {
  return static_cast<double>(mpz_sizeinbase(x.get_num_mpz_t(), 2) + mpz_sizeinbase(x.get_den_mpz_t(), 2));
}

}  // namespace

Sizes::Sizes(const StandardLaw& law)
    : model(law.term.model),
      is_mixed(!law.count.is_fixed()),
      is_shifted(law.offset > 0),
      is_flat(law.term.alpha <= 0),
      n(is_mixed ? 1 : static_cast<double>(law.count.n())),
      log2_n(std::log2(n)),
      log2_alpha(rough_log2(law.term.alpha)),
      alpha(std::exp2(log2_alpha)),
      log2_width(law.term.is_bounded() ? rough_log2(law.term.cell_width)
                                       : std::numeric_limits<double>::infinity()),
      log2_top(log2_sum(log2_width, 0)),
      bits_of_q(std::numbers::log2e * std::exp2(log2_alpha + log2_log1p(log2_width))),
      bits_of_p(bits_of_mass_below(log2_width)),
      q(std::exp2(-bits_of_q)),
      log2_typical(std::min({log2_width - 1, log2_top / 2,
                             0.5 / alpha + std::max(-log2_alpha, 0.0) - std::max(log2_alpha, 0.0)})),
      parameter_bits(length_in_bits(law.term.alpha) + length_in_bits(law.term.cell_width)) {
  if (law.term.is_bounded())
    right_tail = RightTail(model, is_flat ? -std::max(alpha, 1e-30) : alpha, log2_width);
}

Sizes Sizes::with_levels(double levels) const {
  Sizes other = *this;
  other.n = levels;
  other.log2_n = std::log2(levels);
  return other;
}

double Sizes::bits_of_mass_below(double log2_offset) const {
  const double log2_hazard = log2_alpha + log2_log1p(log2_offset);
  return log2_hazard < -30 ? -log2_hazard
                           : -log2_difference(0, -std::numbers::log2e * std::exp2(log2_hazard));
}

double Sizes::stiffness_up_to(double log2_offset) const {
  return std::exp2(log2_n + log2_alpha + log2_log1p(log2_offset - log2_n));
}

double Sizes::panels_up_to(double log2_offset, double stiffness) const {
  const double for_distance = log2_sum(log2_offset, 0) / octaves_per_widest_panel;
  const double for_stiffness = stiffness_up_to(log2_offset) / (stiffness_per_panel * stiffness);
  return std::ceil(std::max({0.5, for_distance, for_stiffness + std::min(for_distance, log2_n / 2)}));
}

double Sizes::octaves_per_far_panel(double depth, double stiffness) const {
  return std::min(octaves_per_widest_panel,
                  std::numbers::log2e * stiffness_per_panel * stiffness / (depth * alpha));
}

Place place_of(const Term& term, const Sizes& sizes, const Rational& t) {
  // Doubles serve, unless the point is near a knot.
  const double in_cells = std::exp2(rough_log2(t) - sizes.log2_width);
  const double cell = std::floor(in_cells);
  if (const double share = in_cells - cell; in_cells < 1e4 && share > 1e-3 && share < 1 - 1e-3) {
    return {cell, std::log2(share) + sizes.log2_width, std::log2(1 - share) + sizes.log2_width};
  }
  const Position position(term.cell_width, t);
  const double from_left = rough_log2(position.offset);
  const double from_right = from_left > sizes.log2_width - 1e-3
                                ? rough_log2(term.cell_width - position.offset)
                                : log2_difference(sizes.log2_width, from_left);
  return {static_cast<double>(position.cell), from_left, from_right};
}

}  // namespace paretosum::detail::delay
