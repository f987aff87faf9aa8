#include "convolution/delay/plan/few_below.hpp"

#include <algorithm>

namespace paretosum::detail::delay {

std::optional<FewBelow> few_below(const Sizes& sizes, Primitive primitive, const Place& place, slong bits) {
  constexpr double fewest_terms = 40;
  const double most_levels = std::min(sizes.n - 2, 4000.0);
  const double expected = std::exp2(sizes.log2_n - sizes.bits_of_p);
  if (sizes.model != Model::censored || sizes.n < fewest_terms || 2 * expected > most_levels)
    return std::nullopt;

  // The value is at least about the chance of as many terms below the bound as would make the sum t.
  const double cells_to_top = sizes.n - place.cell - 1 + std::exp2(place.log2_from_right - sizes.log2_width);
  const double just_enough =
      cells_to_top / (1 - RightTail(Model::truncated, sizes.alpha, sizes.log2_width).mean());
  const double likeliest = primitive == Primitive::pdf   ? std::ceil(just_enough)
                           : primitive == Primitive::cdf ? std::ceil(std::max(just_enough, expected))
                                                         : std::floor(std::min(just_enough, expected));
  if (likeliest > most_levels) return std::nullopt;
  // (M4) weighs the rest by the highest density, or by the whole support.
  const double log2_to_top =
      log2_sum(std::log2(sizes.n - place.cell - 1) + sizes.log2_width, place.log2_from_right);
  const double bits_of_weight = primitive == Primitive::pdf ? sizes.log2_top + sizes.bits_of_q
                                : primitive == Primitive::stoploss
                                    ? sizes.log2_n + sizes.log2_width - log2_to_top
                                    : 0;

  constexpr double bits_for_guesses = 16;
  const double lost_per_level =
      sizes.fitted->per_level + sizes.fitted->difference_most * std::log2(1 + sizes.q);
  double log2_mass = -sizes.n * sizes.bits_of_q;
  double log2_value = 0;
  double log2_error = log2_mass;
  for (unsigned long level = 0; static_cast<double>(level) <= most_levels; ++level) {
    const auto k = static_cast<double>(level);
    if (k == likeliest) log2_value = log2_mass - bits_for_guesses;
    log2_error = std::max(log2_error, log2_mass + k * lost_per_level);
    if (k > std::max(likeliest, expected) &&
        log2_mass + bits_of_weight < log2_value - static_cast<double>(bits)) {
      return FewBelow{level, log2_error - log2_value + sizes.log2_top + 2 * bits_for_guesses};
    }
    log2_mass += std::log2((sizes.n - k) / (k + 1)) + sizes.bits_of_q - sizes.bits_of_p;
  }
  return std::nullopt;
}

}  // namespace paretosum::detail::delay
