#pragma once

#include "ball/real.hpp"
#include "law/standard_count.hpp"

namespace paretosum::detail::lattice {

/// P(z) = E z^N at real z >= 0: the mass of a sum whose terms have the mass z. N may be 3 or more.
class Generating {
 public:
  Generating(const StandardCount& count, slong precision)
      : dispersion_(count.dispersion()),
        size_(count.size(), precision),
        rate_(count.rate(precision).at(precision)),
        spread_(count.spread(precision).at(precision)) {}

  [[nodiscard]] int dispersion() const { return dispersion_; }
  [[nodiscard]] const Real& size() const { return size_; }
  [[nodiscard]] const Real& rate() const { return rate_; }

  /// What P is a power of: 1 - p + p z, or 1 + c - c z.
  [[nodiscard]] Real base(const Real& z) const { return spread_ - dispersion_ * rate_ * z; }

  /// The derivative of order 0, 1 or 2. Unknown where it may be infinite.
  [[nodiscard]] Real at(const Real& z, int order = 0) const {
    Real factor(1, size_.precision());
    for (int i = 0; i < order; ++i) factor *= rate_ * (size_ + dispersion_ * i);
    if (dispersion_ == 0) return factor * exp(rate_ * (z - 1));
    if (dispersion_ > 0 && !base(z).is_positive()) return Real::unknown(size_.precision());
    return factor * pow(base(z), exponent(order));
  }

  /// An upper bound of that derivative, for every z up to the ball's upper end.
  [[nodiscard]] Real most(const Real& z, int order = 0) const { return at(z.upper(), order); }

  /// log of that derivative at 1 - share over its value at 1, with no cancellation.
  [[nodiscard]] Real log_fall(const Real& share, int order = 0) const {
    return dispersion_ == 0 ? -rate_ * share : exponent(order) * log1p(dispersion_ * rate_ * share);
  }

  /// The rate of the count whose generating function is P(mass z) / P(mass).
  [[nodiscard]] Real tilted_rate(const Real& mass) const { return rate_ * mass / base(mass); }

 private:
  [[nodiscard]] Real exponent(int order) const { return -dispersion_ * size_ - order; }

  int dispersion_;
  Real size_, rate_, spread_;
};

}  // namespace paretosum::detail::lattice
