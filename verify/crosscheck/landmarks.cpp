#include "crosscheck/landmarks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>

#include "batch/decimal.hpp"
#include "batch/parallel.hpp"
#include "crosscheck/enclosures.hpp"
#include "crosscheck/heights.hpp"
#include "paretosum/limits.hpp"

namespace paretosum::crosscheck {
namespace {

struct Landmark {
  Quantity inverse;
  const char* probability;
  Stratum region;
};

constexpr std::array<Landmark, 7> landmarks{{{Quantity::quantile, "1e-12", Stratum::left_tail},
                                             {Quantity::quantile, "1e-3", Stratum::left_tail},
                                             {Quantity::quantile, "0.1", Stratum::body},
                                             {Quantity::quantile, "0.5", Stratum::body},
                                             {Quantity::isf, "0.1", Stratum::body},
                                             {Quantity::isf, "1e-3", Stratum::right_tail},
                                             {Quantity::isf, "1e-12", Stratum::right_tail}}};
constexpr std::size_t median_landmark = 3;
constexpr long landmark_bits = 48;
/// Up to so many terms, the first and last cells are visited too, however far out they lie.
constexpr unsigned most_terms_for_end_cells = 1000;

std::optional<Rational> locate(const Law& law, const Heights& heights, const Landmark& landmark) {
  const auto found =
      unless_refused([&] { return heights.at(landmark.inverse, landmark.probability, landmark_bits); });
  const auto height = found ? rational_estimate(*found) : std::nullopt;
  return height ? std::optional<Rational>(law.lower_end() + *height) : std::nullopt;
}

/// Moves `x` to a short decimal, by a small part of the way to its nearest neighbour.
Rational shortened(const Rational& x, const std::set<Rational>& neighbours) {
  const auto here = neighbours.find(x);
  Rational room = x - *std::prev(here);
  if (std::next(here) != neighbours.end()) room = std::min(room, Rational(*std::next(here) - x));
  room /= 50;
  return shortest_decimal_between(x - room, x + room);
}

bool visits_end_cells(const Law& law) { return law.count().mean() <= most_terms_for_end_cells; }

/// The inner knots around the median, and the first and the last.
std::set<std::uint64_t> knots_to_visit(const Law& law, const Rational& median) {
  const std::uint64_t most = law.count().most().value_or(limits::terms);
  if (most < 2) return {};
  const Integer cell((median - law.lower_end()) / (law.knot(1) - law.knot(0)));
  std::set<std::uint64_t> knots;
  for (const std::uint64_t j : {cell.get_ui(), cell.get_ui() + 1})
    knots.insert(std::clamp<std::uint64_t>(j, 1, most - 1));
  if (visits_end_cells(law)) knots.insert(1);
  if (most <= most_terms_for_end_cells) knots.insert(most - 1);
  return knots;
}

/// Adds knots, and points a tenth of a cell from each end where the landmarks do not reach that far.
void add_bounded_points(std::vector<ChosenPoint>& points, const Law& law, const Rational& median) {
  const Rational tenth = (law.largest_term().rational() - law.least_term()) / 10;
  const Rational left = (law.count().least() > 0 ? law.lower_end() : law.least_term()) + tenth;
  const bool reaches_left = !points.empty() && points.front().x <= left;
  if (const auto most = law.count().most()) {
    const Rational right = law.knot(*most) - tenth;
    const bool reaches_right = !points.empty() && points.back().x >= right;
    if ((*most <= most_terms_for_end_cells || median >= right) && !reaches_right)
      points.push_back({right, median >= right ? Stratum::left_tail : Stratum::right_tail});
  }
  if (visits_end_cells(law) && !reaches_left) points.push_back({left, Stratum::left_tail});
  for (const std::uint64_t j : knots_to_visit(law, median)) points.push_back({law.knot(j), Stratum::knot});
}

void sort_and_merge(std::vector<ChosenPoint>& points) {
  std::stable_sort(points.begin(), points.end(), [](const ChosenPoint& a, const ChosenPoint& b) {
    return a.x != b.x ? a.x < b.x : a.region == Stratum::knot && b.region != Stratum::knot;
  });
  const auto same_x = [](const ChosenPoint& a, const ChosenPoint& b) { return a.x == b.x; };
  points.erase(std::unique(points.begin(), points.end(), same_x), points.end());
}

}  // namespace

std::string_view name(Stratum region) {
  constexpr std::array<std::string_view, 4> names{"left tail", "body", "knot", "right tail"};
  return names.at(static_cast<std::size_t>(region));
}

Rational shortest_decimal_between(const Rational& low, const Rational& high) {
  if (low <= 0 && high >= 0) return 0;
  const Rational width = high - low, middle = (low + high) / 2;
  // A unit above the width has at most one multiple inside, which is then also that of any larger unit.
  for (Rational unit = batch::power_of_ten(batch::decimal_exponent(width) + 1);; unit /= 10) {
    Rational nearest = sgn(middle) * Integer(abs(middle) / unit + Rational(1, 2)) * unit;
    if (nearest >= low && nearest <= high) return nearest;
  }
}

ChosenPoints choose_points(const Law& law, unsigned threads, const Stop& stop) {
  const Heights heights(law, Method::automatic, stop);
  std::array<std::optional<Rational>, landmarks.size()> located;
  batch::parallel_for(landmarks.size(), threads,
                      [&](std::uint64_t i) { located.at(i) = locate(law, heights, landmarks.at(i)); });

  std::set<Rational> neighbours{law.lower_end()};
  if (law.upper_end().is_finite()) neighbours.insert(law.upper_end().rational());
  for (const auto& x : located) {
    if (x) neighbours.insert(*x);
  }
  ChosenPoints chosen;
  for (std::size_t i = 0; i < landmarks.size(); ++i) {
    const Landmark& landmark = landmarks.at(i);
    const std::optional<Rational>& x = located.at(i);
    if (!x) {
      chosen.left_out.push_back(fmt::format("The point at the {} of {} was left out: it is out of reach.",
                                            name(landmark.inverse), landmark.probability));
    } else if (*x > law.lower_end() && Number(*x) < law.upper_end()) {
      chosen.points.push_back({law.has_atom_at(*x) ? *x : shortened(*x, neighbours), landmark.region});
    }
  }
  const Rational median = located[median_landmark].value_or(law.lower_end());
  if (law.is_bounded() && law.count().mean() > 0) add_bounded_points(chosen.points, law, median);
  if (law.has_atom_at(law.lower_end())) {
    chosen.points.push_back({law.lower_end(), Stratum::knot});
    if (visits_end_cells(law)) chosen.points.push_back({law.least_term(), Stratum::knot});
  }
  if (chosen.points.empty())
    chosen.points.push_back({law.lower_end() + law.beta() * law.count().mean(), Stratum::left_tail});
  sort_and_merge(chosen.points);
  for (ChosenPoint& point : chosen.points) {
    const bool is_low = point.x <= median || !located[median_landmark];
    point.side = is_low && 2 * heights.mass() > 1 ? Quantity::cdf : Quantity::sf;
  }
  return chosen;
}

}  // namespace paretosum::crosscheck
