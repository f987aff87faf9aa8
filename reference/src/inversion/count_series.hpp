#pragma once

#include <cstdint>

#include "ball/complex.hpp"
#include "law/standard_count.hpp"

namespace paretosum::detail::inversion {

/// The count's generating function P, and its Taylor coefficients P^(j)(z) / j! = ways(j) shape(j, z).
/// A result has the precision of its argument, up to that of the series.
class CountSeries {
 public:
  CountSeries(StandardCount count, slong precision);

  [[nodiscard]] const StandardCount& count() const { return count_; }
  [[nodiscard]] const Real& rate() const { return rate_; }

  /// C(m, j) p^j, lambda^j / j! or C(r + j - 1, j) c^j.
  [[nodiscard]] Real ways(std::uint64_t j) const;
  /// 1 - p + pz, 1 or 1 + c - cz.
  [[nodiscard]] Complex base(const Complex& z) const;
  [[nodiscard]] Real base(const Real& z) const { return base(Complex(z)).real(); }
  /// base^(m - j), exp(lambda (z - 1)) or base^(-r - j), on the principal branch.
  [[nodiscard]] Complex shape(std::uint64_t j, const Complex& z) const;
  /// Its log, for z >= 0. Not finite where the series of P diverges.
  [[nodiscard]] Real log_shape(std::uint64_t j, const Real& z) const;

  /// A bound on log |P| within `slack` of the segment between two points.
  [[nodiscard]] Real log_size_near(const Complex& from, const Complex& to, const Real& slack) const;

 private:
  /// The exponent of the base.
  [[nodiscard]] Real power(std::uint64_t j, slong precision) const;

  StandardCount count_;
  Real size_, rate_, spread_;
};

/// About the bits that P(z) loses against z.
slong count_guard_bits(const StandardCount& count);

}  // namespace paretosum::detail::inversion
