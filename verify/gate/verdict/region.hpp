#pragma once

#include <array>
#include <functional>
#include <string_view>

#include "paretosum/law.hpp"

namespace paretosum::gate {

enum class Region { left_tail, body, near_knots, right_tail, outside };

inline constexpr std::array<std::string_view, 5> region_names{"left-tail", "body", "near-knots", "right-tail",
                                                              "outside"};

inline std::string_view name(Region region) { return region_names.at(static_cast<std::size_t>(region)); }

/// The least value of the fewest terms that can reach x, which is within the support's ends. Sums of
/// fewer terms end below x, so up to that value there is a gap.
Rational start_of_terms_reaching(const Law& law, const Rational& x);

/// `value` is the true value of `quantity` at x. `cdf` is called only where that does not tell the cdf.
Region region_of(const Law& law, Quantity quantity, const Number& x, double value,
                 const std::function<double()>& cdf);

}  // namespace paretosum::gate
