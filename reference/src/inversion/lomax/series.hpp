#pragma once

#include "ball/complex.hpp"
#include "inversion/power_sums.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::inversion {

/// Past this, one call of the gamma function takes too long to be stopped.
inline constexpr slong most_gamma_bits = 50000;

/// The Lomax transform for alpha > -1, without its scale, by its expansion at 0. It keeps its coefficients,
/// so it serves one thread.
class LomaxSeries {
 public:
  struct Effort {
    slong terms = 0;
    slong precision = 0;
    /// Rough, and infinite where the series is out of reach.
    double seconds = 0;
  };

  explicit LomaxSeries(const Rational& alpha, const Stop& stop = {});

  [[nodiscard]] Effort effort(const Complex& s, slong bits) const;
  /// A(s), for an exact s. Any effort gives an enclosure.
  Complex at(const Complex& s, const Effort& effort);

 private:
  struct Tables {
    Effort effort{};
    RealVector coefficients{};
    BlockFactors blocks{};
    Real alpha{};
    /// Gamma(-alpha); for a whole alpha, (-1)^alpha / alpha!.
    Real branch_factor{};
    /// psi(alpha + 1), for a whole alpha.
    Real digamma{};
  };

  void prepare(const Effort& effort);
  void fill_coefficients(Tables& tables, slong precision) const;
  [[nodiscard]] bool is_past_alpha(slong terms) const { return alpha_ + 1 <= terms; }

  Rational alpha_;
  Stop stop_;
  bool integer_alpha_;
  /// The least |k - alpha| that is not 0, over whole k.
  Real gap_;
  Tables tables_;
};

}  // namespace paretosum::detail::inversion
