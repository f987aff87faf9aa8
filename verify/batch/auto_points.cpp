#include "batch/auto_points.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "batch/decimal.hpp"
#include "batch/row_map.hpp"
#include "law/rationals.hpp"
#include "paretosum/describe.hpp"

namespace paretosum::batch {
namespace {

/// Tail probabilities are 10^-k. A double is subnormal at the last but one, and 0 at the last.
constexpr std::array<long, 9> tail_depths = {3, 6, 10, 20, 50, 100, 200, 315, 330};
constexpr std::array<int, 7> body_percents = {1, 10, 25, 50, 75, 90, 99};
constexpr std::uint64_t most_knots = 100;

/// n, or else the count's mean rounded down, but at least 1.
std::uint64_t usual_terms(const Law& law) {
  return std::max(detail::floor_of(law.count().mean()).get_ui(), 1UL);
}

long digits_of_n(const Law& law) { return decimal_exponent(detail::whole(usual_terms(law))) + 1; }

/// Between neighbouring knots of a bounded law.
Rational cell_width(const Law& law) { return law.knot(1) - law.lower_end(); }

/// Whether to do without the quantile of upper tail 10^-depth. With a tiny alpha, an unbounded term's is far
/// beyond any double. A count with no largest value needs hundreds of bounded terms for it, which is slow.
bool is_too_far(const Law& law, long depth) {
  if (law.is_bounded()) return !law.count().most() && depth > 50;
  return digits_of_n(law) + depth > 400 * law.alpha();
}

class PointSet {
 public:
  explicit PointSet(Inputs inputs) : inputs_(inputs) {}

  /// A point whose last digits do not matter.
  void add_about(const Rational& x) {
    if (inputs_ == Inputs::exact) {
      points_.insert(x);
    } else if (const double nearest = nearest_double(x); std::isfinite(nearest)) {
      // Stepping to a portable double must not lead away from a knot, or across one.
      if (!points_.contains(Rational(nearest))) add_double(portable_double(x));
    }
  }

  void add(const Rational& x) {
    if (inputs_ == Inputs::exact) {
      points_.insert(x);
    } else {
      add_double(nearest_double(x));
    }
  }

  void add_with_neighbours(const Rational& x) {
    add(x);
    const double nearest = nearest_double(x);
    if (!std::isfinite(nearest)) return;
    add_double(std::nextafter(nearest, -HUGE_VAL));
    add_double(std::nextafter(nearest, HUGE_VAL));
  }

  [[nodiscard]] std::vector<Rational> ascending() const { return {points_.begin(), points_.end()}; }

 private:
  void add_double(double x) {
    if (!std::isfinite(x)) return;
    points_.insert(inputs_ == Inputs::exact ? parse_number(shortest_decimal(x)).rational() : Rational(x));
  }

  Inputs inputs_;
  std::set<Rational> points_;
};

/// Every knot or, where there are many, the outer ones and those that begin the cells of the probed
/// quantiles.
std::set<std::uint64_t> chosen_knots(const Law& law, std::span<const Number> probed) {
  const std::optional<std::uint64_t> last = law.count().most();
  std::set<std::uint64_t> knots = {0, 1, last.value_or(3) - 1, last.value_or(3)};
  if (last && *last <= most_knots) {
    for (std::uint64_t j = 0; j < *last; ++j) knots.insert(j);
    return knots;
  }
  for (std::size_t i = 0; i < probed.size(); i += 4) {
    const Integer cell = detail::floor_of((probed[i].rational() - law.lower_end()) / cell_width(law));
    if (cell > 0 && cell < detail::whole(last.value_or(UINT64_MAX))) knots.insert(cell.get_ui());
  }
  return knots;
}

/// A quantile, with only the digits that tell it from the nearer end and from the other quantiles.
Rational shortened(const Law& law, const Rational& x) {
  Rational gap = abs(x - law.lower_end());
  if (const Number top = law.upper_end(); top.is_finite())
    gap = std::min<Rational>(gap, abs(top.rational() - x));
  return gap == 0 ? x : rounded_to_place(x, decimal_exponent(gap) - 4 - digits_of_n(law));
}

/// Points that close in on an end from inside, and two outside it. `inwards` is 1 or -1.
void add_around_end(PointSet& points, const Law& law, const Rational& end, int inwards, std::uint64_t terms) {
  Rational scale = law.beta();
  if (law.is_bounded()) scale = std::min<Rational>(scale, law.largest_term().rational() - law.least_term());
  const long place = decimal_exponent(scale);
  // Within 10^-k of the end of n terms, the tail is about 10^(-nk).
  const auto underflow = static_cast<long>(330 / std::max<std::uint64_t>(terms, 1)) + 1;
  for (const long k : {1L, 4L, 10L, underflow}) points.add_about(end + inwards * power_of_ten(place - k));
  points.add_about(end - inwards * power_of_ten(place));
  points.add_about(end - inwards * power_of_ten(decimal_exponent(abs(end) + scale) + 3));
}

void add_knots(PointSet& points, const Law& law, std::span<const Number> probed) {
  for (const std::uint64_t j : chosen_knots(law, probed)) points.add_with_neighbours(law.knot(j));
  const std::optional<std::uint64_t> last = law.count().most();
  if (last) add_around_end(points, law, law.knot(*last), -1, *last);
  const std::uint64_t cells = last.value_or(usual_terms(law) + 2);
  for (const std::uint64_t j : {std::uint64_t{0}, cells / 2, cells - 1}) {
    points.add_about(law.knot(j) + cell_width(law) / 2);
  }
}

/// Under a random count, terms that start above 0 leave a gap before them, and make knots of their own.
void add_first_terms(PointSet& points, const Law& law) {
  const Rational least = law.least_term();
  if (law.count().least() > 0 || least == 0) return;
  for (const int terms : {1, 2, 3}) points.add_with_neighbours(terms * least);
  if (law.is_bounded()) points.add_with_neighbours(least + law.largest_term().rational());
  points.add_about(least / 2);
}

void add_amounts(PointSet& points, const Law& law, std::span<const Number> probed) {
  add_first_terms(points, law);
  if (law.is_bounded() && law.count().most() != 0U) {
    add_knots(points, law, probed);
  } else {
    points.add_with_neighbours(law.lower_end());
    const long place = decimal_exponent(law.beta() * detail::whole(usual_terms(law)) + abs(law.lower_end()));
    for (const long k : {1, 3, 10, 30, 100}) points.add_about(power_of_ten(place + k));
    points.add_about(power_of_ten(308));
  }
  add_around_end(points, law, law.lower_end(), 1, law.count().least());
  for (const Number& quantile : probed) points.add_about(shortened(law, quantile.rational()));
}

/// The probabilities on each side of one at which the quantile reaches or leaves an atom.
void add_around_edge(PointSet& points, const Rational& edge) {
  if (edge == 0) return;
  const Rational step = power_of_ten(decimal_exponent(edge) - 12);
  for (const int side : {-1, 1}) points.add_about(rounded_to_digits(edge + side * step, 13));
}

/// P(S = x), closely, or 0 if it is below e^least_log.
Rational atom_mass(const Law& law, const Number& x, int least_log) {
  if (!law.has_atom_at(x)) return 0;
  if (law.count().is_fixed() && x == law.upper_end()) {
    // Stored tables owe the last digit of some points to the roundings of just this formula.
    const Rational base = 1 + (law.tau().rational() - law.mu()) / law.beta();
    const Rational log_mass = -law.alpha() * law.count().size() * fixed_log(base);
    return log_mass < least_log ? 0 : fixed_exp(log_mass);
  }
  const Value mass = mass_at(law, x, {.digits = 40});
  return Rational(mass.binary64) < fixed_exp(least_log) ? 0 : parse_number(mass.decimal).rational();
}

void add_around_atoms(PointSet& points, const Law& law, Quantity quantity) {
  for (const bool is_top : {true, false}) {
    const bool edge_is_mass = is_top == (quantity == Quantity::isf);
    const Rational mass =
        atom_mass(law, is_top ? law.upper_end() : law.lower_end(), edge_is_mass ? -690 : -20);
    if (mass > 0) add_around_edge(points, edge_is_mass ? mass : 1 - mass);
  }
}

void add_probabilities(PointSet& points, const Law& law, Quantity quantity) {
  const bool small_is_upper = quantity == Quantity::isf;
  const auto add = [&](const Rational& p, long upper_depth) {
    if (!is_too_far(law, upper_depth)) points.add_about(p);
  };
  points.add(0);
  points.add(1);
  for (const int percent : body_percents) add(Rational(percent) / 100, 1);
  for (const long k : tail_depths) add(power_of_ten(-k), small_is_upper ? k : 0);
  for (const long k : {3, 6, 10, 16}) add(1 - power_of_ten(-k), small_is_upper ? 0 : k);
  add_around_atoms(points, law, quantity);
}

/// From where the function has hardly left 1, through its decay, to where its phase turns fast.
void add_frequencies(PointSet& points, const Law& law) {
  const long place = -decimal_exponent(law.beta());
  points.add(0);
  points.add_about(-power_of_ten(place - digits_of_n(law)));
  for (long k = -digits_of_n(law) - 2; k <= 1; ++k) {
    for (const int leading : {1, 3}) points.add_about(leading * power_of_ten(place + k));
  }
  for (const long k : {-300, -100, -30, 3, 6, 15}) points.add_about(power_of_ten(place + k));
}

}  // namespace

std::vector<Probe> auto_probes(const Law& law) {
  std::vector<Probe> probes;
  const auto add = [&](Quantity quantity, const Rational& p, long upper_depth) {
    if (!is_too_far(law, upper_depth)) probes.push_back({quantity, p});
  };
  for (const int percent : body_percents) add(Quantity::quantile, Rational(percent) / 100, 1);
  for (const long k : tail_depths) add(Quantity::quantile, power_of_ten(-k), 0);
  for (const long k : tail_depths) add(Quantity::isf, power_of_ten(-k), k);
  return probes;
}

std::vector<Rational> auto_points(const Law& law, Quantity quantity, Inputs inputs,
                                  std::span<const Number> probed) {
  if (is_moment(quantity)) return {0};
  PointSet points(inputs);
  if (takes_amount(quantity)) {
    add_amounts(points, law, probed);
  } else if (takes_probability(quantity)) {
    add_probabilities(points, law, quantity);
  } else {
    add_frequencies(points, law);
  }
  std::vector<Rational> chosen = points.ascending();
  if (takes_probability(quantity)) std::erase_if(chosen, [](const Rational& p) { return p > 1; });
  return chosen;
}

std::vector<double> auto_points(const Evaluator& evaluator, Quantity quantity, int threads,
                                const Stop& stop) {
  const Law& law = evaluator.law();
  const std::vector<Probe> probes = takes_amount(quantity) ? auto_probes(law) : std::vector<Probe>{};
  std::vector<Number> probed;
  auto next = probes.begin();
  EvaluatorCache unused;
  map_rows<Probe, Value>(
      {.read = [&] { return next == probes.end() ? std::nullopt : std::optional(*next++); },
       .law = [&](const Probe& /*probe*/) -> const Law& { return law; },
       .work =
           [&](const Probe& probe, const Evaluator& /*fresh*/) {
             return evaluator.evaluate(probe.quantity, probe.probability,
                                       {.digits = probe_digits, .stop = stop});
           },
       .write = [&](Probe& /*probe*/, Value& value) { probed.push_back(parse_number(value.decimal)); }},
      unused, {.threads = threads});
  std::vector<double> points;
  for (const Rational& x : auto_points(law, quantity, Inputs::binary64, probed)) {
    points.push_back(nearest_double(x));
  }
  return points;
}

}  // namespace paretosum::batch
