#pragma once

#include <optional>

#include "inversion/lomax/disc.hpp"
#include "inversion/path/integrand.hpp"

// Bounds, to second order, on the factors G and Y of the integrand's terms.
namespace paretosum::detail::inversion {

/// log |f(centre + w)| <= level + Re(slope w), on a disc.
struct LogLinear {
  Real level{};
  Complex slope{};

  [[nodiscard]] Real at(const Complex& w) const { return level + (slope * w).real(); }
  /// The larger of the bounds at w and at its conjugate.
  [[nodiscard]] Real at_either_side(const Complex& w) const {
    return level + slope.real() * w.real() + abs(slope.imag() * w.imag());
  }
};

/// The factors of a part on a disc. For the whole, X is the weighted M, and there is no Y.
struct Factors {
  Disc disc{};
  /// G and Y. Under a pole, the first is finite only where the base keeps off the negative axis.
  LogLinear factor{}, edge{};
  /// X at the centre, and its derivative.
  Complex head{}, head_derivative{};
  /// A bound on |X|, where an offset turns X so fast that its modulus may give the better bound on G.
  std::optional<LogLinear> head_size{};
  /// log2 of the weight and of |D| at the centre.
  double log2_weight = 0, log2_edge_factor = 0;
};

/// log2 of the errors that the bounds on A and on D may have.
struct Slacks {
  double log2_head = 0, log2_edge_factor = 0;
};

/// The bounds hold at those points of the disc whose real parts are within `sway` of the centre's.
Factors factors_on(Integrand& integrand, Part part, const Disc& disc, const Real& sway, const Slacks& slacks);

}  // namespace paretosum::detail::inversion
