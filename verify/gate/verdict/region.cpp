#include "gate/verdict/region.hpp"

#include <cmath>

#include "batch/auto_points.hpp"

namespace paretosum::gate {
namespace {

constexpr double tail_probability = 0.01;
constexpr int knot_neighbourhoods_per_cell = 1000;

bool is_near_inner_knot(const Law& law, const Number& x) {
  if (!law.is_bounded()) return false;
  const Rational cells = (x.rational() - law.lower_end()) / (law.tau().rational() - law.mu());
  const Integer nearest(cells + Rational(1, 2));
  return nearest >= 1 && nearest < law.n() && abs(cells - nearest) * knot_neighbourhoods_per_cell <= 1;
}

Region by_cdf(double below) {
  if (below < tail_probability) return Region::left_tail;
  return below > 1 - tail_probability ? Region::right_tail : Region::body;
}

}  // namespace

Region region_of(const Law& law, Quantity quantity, const Number& x, double value,
                 const std::function<double()>& cdf) {
  if (quantity == Quantity::isf) return by_cdf(1 - nearest_double(x));
  if (batch::takes_probability(quantity)) return by_cdf(nearest_double(x));
  if (!batch::takes_amount(quantity)) return Region::body;
  if (!x.is_finite() || x < Number(law.lower_end()) || x > law.upper_end()) return Region::outside;
  if (is_near_inner_knot(law, x)) return Region::near_knots;
  const QuantityInfo& entry = info(quantity);
  const double plain = entry.is_logarithm() ? std::exp(value) : value;
  if (entry.base == Quantity::sf) return by_cdf(1 - plain);
  return by_cdf(entry.base == Quantity::cdf ? plain : cdf());
}

}  // namespace paretosum::gate
