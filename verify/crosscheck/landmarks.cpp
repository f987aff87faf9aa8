#include "crosscheck/landmarks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>

#include "batch/parallel.hpp"
#include "crosscheck/enclosures.hpp"
#include "paretosum/evaluator.hpp"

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
/// Of two. A quantile beyond it could not be typed back in.
constexpr long largest_landmark_exponent = 100'000;
/// Up to this n, the first and last cells are visited too, however far out they lie.
constexpr std::uint64_t most_terms_for_end_cells = 1000;

/// With mu = 0 and beta = 1, so that a large mu costs no digits.
Law standard_form(const Law& law) {
  const Number bound =
      law.is_bounded() ? Rational((law.tau().rational() - law.mu()) / law.beta()) : law.tau();
  return {law.model(), law.n(), law.alpha(), Rational(1), Rational(0), bound};
}

std::optional<Rational> locate(const Law& law, const Evaluator& standard, const Landmark& landmark,
                               const Stop& stop) {
  try {
    const Enclosure quantile = standard.enclose(landmark.inverse, parse_number(landmark.probability),
                                                landmark_bits, Method::automatic, stop);
    const auto t = rational_estimate(quantile, largest_landmark_exponent);
    if (t) return law.lower_end() + law.beta() * *t;
  } catch (const Stopped&) {
    throw;
  } catch (const Disagreement&) {
    throw;
  } catch (const NotCertified&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// Moves `x` to a short decimal, by a small part of the way to its nearest neighbour.
Rational shortened(const Rational& x, const std::set<Rational>& neighbours) {
  const auto here = neighbours.find(x);
  Rational room = x - *std::prev(here);
  if (std::next(here) != neighbours.end()) room = std::min(room, Rational(*std::next(here) - x));
  room /= 50;
  return shortest_decimal_between(x - room, x + room);
}

std::set<std::uint64_t> knots_to_visit(const Law& law, const Rational& median) {
  if (!law.is_bounded() || law.n() == 1) return {};
  const Integer cell((median - law.lower_end()) / (law.tau().rational() - law.mu()));
  std::set<std::uint64_t> knots;
  for (const std::uint64_t j : {cell.get_ui(), cell.get_ui() + 1})
    knots.insert(std::clamp<std::uint64_t>(j, 1, law.n() - 1));
  if (law.n() <= most_terms_for_end_cells) knots.insert({1, law.n() - 1});
  return knots;
}

/// Adds knots, and points a tenth of a cell from each end where the landmarks do not reach that far.
void add_bounded_points(std::vector<ChosenPoint>& points, const Law& law, const Rational& median) {
  const Rational tenth = (law.tau().rational() - law.mu()) / 10;
  const Rational left = law.lower_end() + tenth, right = law.knot(law.n()) - tenth;
  const bool visit_ends = law.n() <= most_terms_for_end_cells;
  const bool reaches_left = !points.empty() && points.front().x <= left;
  const bool reaches_right = !points.empty() && points.back().x >= right;
  if (visit_ends && !reaches_left) points.push_back({left, Stratum::left_tail});
  if ((visit_ends || median >= right) && !reaches_right) {
    points.push_back({right, median >= right ? Stratum::left_tail : Stratum::right_tail});
  }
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
  const auto length = [](const Integer& whole) {
    return static_cast<long>(mpz_sizeinbase(whole.get_mpz_t(), 10));
  };
  // A unit above the width has at most one multiple inside, which is then also that of any larger unit.
  const long place = length(width.get_num()) - length(width.get_den()) + 2;
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(place));
  for (Rational unit = place >= 0 ? Rational(power) : Rational(1, power);; unit /= 10) {
    Rational nearest = sgn(middle) * Integer(abs(middle) / unit + Rational(1, 2)) * unit;
    if (nearest >= low && nearest <= high) return nearest;
  }
}

ChosenPoints choose_points(const Law& law, unsigned threads, const Stop& stop) {
  const Evaluator standard(standard_form(law));
  std::array<std::optional<Rational>, landmarks.size()> located;
  batch::parallel_for(landmarks.size(), threads,
                      [&](std::uint64_t i) { located.at(i) = locate(law, standard, landmarks.at(i), stop); });

  std::set<Rational> neighbours{law.lower_end()};
  if (law.is_bounded()) neighbours.insert(law.knot(law.n()));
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
      chosen.points.push_back({shortened(*x, neighbours), landmark.region});
    }
  }
  const Rational median = located[median_landmark].value_or(law.lower_end());
  if (law.is_bounded()) add_bounded_points(chosen.points, law, median);
  if (chosen.points.empty())
    chosen.points.push_back({law.lower_end() + law.beta() * law.n(), Stratum::left_tail});
  sort_and_merge(chosen.points);
  for (ChosenPoint& point : chosen.points) {
    point.side = point.x <= median || !located[median_landmark] ? Quantity::cdf : Quantity::sf;
  }
  return chosen;
}

}  // namespace paretosum::crosscheck
