#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "paretosum/law.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::crosscheck {

/// Why a point was chosen. The gate's regions, in contrast, classify any point.
enum class Stratum { left_tail, body, knot, right_tail };

std::string_view name(Stratum region);

struct ChosenPoint {
  Rational x{};
  Stratum region = Stratum::body;
  /// The cdf or the sf: the smaller, whose digits say more.
  Quantity side = Quantity::cdf;
};

struct ChosenPoints {
  /// By rising x.
  std::vector<ChosenPoint> points{};
  std::vector<std::string> left_out{};
};

/// Short decimals in the body and in both tails, and some knots. Throws Stopped.
ChosenPoints choose_points(const Law& law, unsigned threads, const Stop& stop);

/// The decimal with the fewest digits in [low, high], for low < high.
Rational shortest_decimal_between(const Rational& low, const Rational& high);

}  // namespace paretosum::crosscheck
