#include "convolution/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace paretosum::detail::convolution {
namespace {

Rational times_power_of_two(const Rational& x, long exponent) {
  return exponent >= 0 ? Rational(x << exponent) : Rational(x >> -exponent);
}

/// A short number a little below edge + 2^log2_width: short edges make the recurrence's integers short.
Rational next_edge(const Rational& edge, double log2_width) {
  const long grid = std::lround(std::floor(log2_width)) - 3;
  const Rational scaled = times_power_of_two(edge, -grid);
  const Integer steps(scaled + std::exp2(log2_width - static_cast<double>(grid)));
  return times_power_of_two(steps, grid);
}

}  // namespace

double log2_of(const Integer& x) {
  long exponent = 0;
  const double fraction = mpz_get_d_2exp(&exponent, x.get_mpz_t());
  return static_cast<double>(exponent) + std::log2(std::abs(fraction));
}

double log2_of(const Rational& x) { return log2_of(x.get_num()) - log2_of(x.get_den()); }

double log2_sum(double a, double b) {
  if (a < b) std::swap(a, b);
  return std::isinf(a) ? a : a + std::log2(1 + std::exp2(b - a));
}

Rational short_number_above(double log2_value) {
  const double grid = std::floor(log2_value) - 3;
  return times_power_of_two(std::ceil(std::exp2(log2_value - grid)), std::lround(grid));
}

Mesh::Mesh(const StandardLaw& law, const Rational& from, const Rational& to, double stiffness,
           const Stop& stop)
    : edges_{from} {
  const double log2_n = std::log2(static_cast<double>(law.n));
  const double log2_stiff_share = std::log2(2 * stiffness) - log2_n - log2_of(law.alpha);
  while (edges_.back() < to) {
    stop.check();
    const double log2_edge = log2_of(edges_.back());
    const double log2_width =
        std::min(std::log2(widest) + log2_sum(log2_edge, 0), log2_stiff_share + log2_sum(log2_edge, log2_n));
    edges_.push_back(std::min(to, next_edge(edges_.back(), log2_width)));
  }
}

Panel Mesh::panel(std::size_t index, const Rational& cell_width) const {
  const Rational half_width = (edges_[index + 1] - edges_[index]) / 2;
  const Rational centre = edges_[index] + half_width;
  const Integer denominator = lcm(lcm(half_width.get_den(), centre.get_den()), cell_width.get_den());
  const auto scaled = [&](const Rational& x) { return Integer(denominator / x.get_den() * x.get_num()); };
  return {scaled(centre), scaled(half_width), denominator, scaled(cell_width)};
}

std::size_t Mesh::find(const Rational& offset) const {
  const auto inner = edges_.begin() + 1;
  return static_cast<std::size_t>(std::upper_bound(inner, edges_.end() - 1, offset) - inner);
}

void Mesh::crop(std::size_t first, std::size_t last) {
  edges_ = std::vector<Rational>(edges_.begin() + static_cast<std::ptrdiff_t>(first),
                                 edges_.begin() + static_cast<std::ptrdiff_t>(last) + 1);
}

}  // namespace paretosum::detail::convolution
