#include "gate/verdict/region.hpp"

#include <algorithm>
#include <cmath>

#include "batch/auto_points.hpp"

namespace paretosum::gate {
namespace {

constexpr double tail_probability = 0.01;
constexpr int knot_neighbourhoods_per_cell = 1000;

/// Where all terms are the largest or the least, or under a random count where all but one are the largest.
bool is_near_inner_knot(const Law& law, const Rational& x) {
  if (law.count().most() == 0U) return false;
  const Rational width =
      law.is_bounded() ? Rational(law.largest_term().rational() - law.least_term()) : law.beta();
  const Rational start = law.lower_end();
  const Rational step = law.is_bounded() ? Rational(law.knot(1) - start) : Rational(0);
  const auto is_near = [&](Rational knot) {
    if (step != 0) knot += step * Integer((x - knot) / step + Rational(1, 2));
    return abs(x - knot) * knot_neighbourhoods_per_cell <= width && knot > start &&
           Number(knot) < law.upper_end();
  };
  return is_near(start) || (!law.count().is_fixed() && is_near(start + law.least_term()));
}

Region by_cdf(double below) {
  if (below < tail_probability) return Region::left_tail;
  return below > 1 - tail_probability ? Region::right_tail : Region::body;
}

}  // namespace

Rational start_of_terms_reaching(const Law& law, const Rational& x) {
  if (law.count().is_fixed() || x <= 0) return law.lower_end();
  const Rational terms = law.is_bounded() ? Rational(x / law.largest_term().rational()) : Rational(1);
  const Integer whole(terms);
  return std::max(law.lower_end(),
                  Rational(law.least_term() * (whole == terms ? whole : Integer(whole + 1))));
}

Region region_of(const Law& law, Quantity quantity, const Number& x, double value,
                 const std::function<double()>& cdf) {
  if (quantity == Quantity::isf) return by_cdf(1 - nearest_double(x));
  if (batch::takes_probability(quantity)) return by_cdf(nearest_double(x));
  if (!batch::takes_amount(quantity)) return Region::body;
  if (!x.is_finite() || x < Number(law.lower_end()) || x > law.upper_end()) return Region::outside;
  if (!law.count().is_fixed() && x.rational() < start_of_terms_reaching(law, x.rational()))
    return Region::outside;
  if (is_near_inner_knot(law, x.rational())) return Region::near_knots;
  const QuantityInfo& entry = info(quantity);
  const double plain = entry.is_logarithm() ? std::exp(value) : value;
  if (entry.base == Quantity::sf) return by_cdf(1 - plain);
  return by_cdf(entry.base == Quantity::cdf ? plain : cdf());
}

}  // namespace paretosum::gate
