#pragma once

#include <map>

#include "ball/complex.hpp"
#include "law/standard_count.hpp"

namespace paretosum::detail::inversion {

/// The count's generating function P, in one form for all counts. Its arguments are weighted by the rate:
/// with X = rate x and Y = rate y, P(x + y) is the sum over j of the terms coefficient(j) G^power(j) Y^j.
///
///     count               base H       factor G    power(j)    coefficient(j)
///     fixed, binomial     1 - p + X    H           n - j       C(n, j)
///     Poisson             X - lambda   exp(H)      1           1 / j!
///     negative binomial   1 + c - X    1 / H       r + j       C(r + j - 1, j)
///
/// It keeps tables, so it serves one thread.
class GeneratingFunction {
 public:
  struct Constants {
    Real size, rate;
    /// H where X = 0.
    Real origin;
  };

  explicit GeneratingFunction(const StandardCount& count);

  [[nodiscard]] const StandardCount& count() const { return count_; }
  /// How power(j) changes with j: -1, 0 or 1.
  [[nodiscard]] int dispersion() const { return count_.dispersion(); }
  [[nodiscard]] bool is_exponential() const { return dispersion() == 0; }
  /// Whether G has a pole, at H = 0, and its powers a cut along H < 0.
  [[nodiscard]] bool has_pole() const { return dispersion() > 0; }
  /// The derivative of H by X.
  [[nodiscard]] Real base_slope() const { return {has_pole() ? -1 : 1, 2_bits}; }
  /// With at least this precision.
  const Constants& constants(slong precision);

  Real power(std::uint64_t j, slong precision);
  [[nodiscard]] double rough_power(double j) const { return rough_size_ + dispersion() * j; }
  Real coefficient(std::uint64_t j, slong precision);

  Complex base(const Complex& head);
  /// G^power(j), on the principal branch.
  Complex factor_power(const Complex& base, std::uint64_t j);
  /// P, at a weighted argument.
  Complex at(const Complex& whole) { return factor_power(base(whole), 0); }
  /// Term j + 1 over term j, without their coefficients.
  [[nodiscard]] Complex ratio(const Complex& base, const Complex& edge) const {
    return is_exponential() ? edge : edge / base;
  }

  /// log G where X = `size`, which bounds log |G| where |X| <= size. Unknown from the pole on.
  Real log_factor(const Real& size);
  /// The log of the sum of all terms, where G = exp(log_factor) and Y = exp(log_edge), if that converges.
  Real log_all_terms(const Real& log_factor, const Real& log_edge);

 private:
  StandardCount count_;
  double rough_size_;
  std::map<slong, Constants> constants_;
};

}  // namespace paretosum::detail::inversion
