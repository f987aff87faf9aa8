#include "convolution/delay/panel/mesh.hpp"

#include <algorithm>
#include <cmath>

namespace paretosum::detail::delay {
namespace {

Rational times_power_of_two(const Rational& x, long exponent) {
  return exponent >= 0 ? Rational(x << exponent) : Rational(x >> -exponent);
}

}  // namespace

Rational short_number_above(double log2_value, int bits) {
  const double grid = std::floor(log2_value) - bits;
  return times_power_of_two(std::ceil(std::exp2(log2_value - grid)), std::lround(grid));
}

void Mesh::extend(double log2_width, const Rational& limit) {
  // Short edges make the recurrence's integers short.
  const long grid = std::lround(std::floor(log2_width)) - 3;
  const Integer steps(times_power_of_two(end(), -grid) + std::exp2(log2_width - static_cast<double>(grid)));
  edges_.push_back(std::min(limit, times_power_of_two(steps, grid)));
}

Panel Mesh::panel(std::size_t index, const Rational& cell_width) const {
  const Rational half_width = (edges_[index + 1] - edges_[index]) / 2;
  const Rational centre = edges_[index] + half_width;
  const Integer denominator = lcm(lcm(half_width.get_den(), centre.get_den()), cell_width.get_den());
  const auto scaled = [&](const Rational& x) { return Integer(denominator / x.get_den() * x.get_num()); };
  return {scaled(centre), scaled(half_width), denominator, scaled(cell_width)};
}

std::size_t Mesh::find(const Integer& numerator, const Integer& denominator) const {
  const auto is_passed = [&](const Rational& edge) {
    thread_local Integer scaled_edge;
    thread_local Integer scaled_offset;
    scaled_edge = edge.get_num() * denominator;
    scaled_offset = numerator * edge.get_den();
    return scaled_edge <= scaled_offset;
  };
  const auto inner = edges_.begin() + 1;
  return static_cast<std::size_t>(std::partition_point(inner, edges_.end() - 1, is_passed) - inner);
}

Mesh Mesh::cropped(std::size_t first, std::size_t last) const {
  Mesh part;
  part.edges_.assign(edges_.begin() + static_cast<std::ptrdiff_t>(first),
                     edges_.begin() + static_cast<std::ptrdiff_t>(last) + 1);
  return part;
}

}  // namespace paretosum::detail::delay
