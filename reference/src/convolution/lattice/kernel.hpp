#pragma once

#include "convolution/lattice/weights.hpp"

namespace paretosum::detail::lattice {

/// K(x) = sin(cutoff x) / (pi x) exp(-x^2 / (2 width^2)), through which weights are read as a density.
/// See "Reading" in docs/proofs/lattice.md.
struct Kernel {
  Rational step{};
  /// The steps between two zeros of the sine.
  slong half_period = 4;
  Rational width{};
  /// The kernel passes the waves up to cutoff - depth / width, which is above 0, and none beyond the band.
  double depth = 0;

  [[nodiscard]] Real cutoff() const { return Real::pi(64) / Real(Rational(step * half_period), 64_bits); }
  [[nodiscard]] Real passed() const { return cutoff() - Real(depth, 64_bits) / Real(width, 64_bits); }
  [[nodiscard]] Real band() const { return cutoff() + Real(depth, 64_bits) / Real(width, 64_bits); }
  /// By how much it fails to do either.
  [[nodiscard]] Real leak() const { return exp(-pow(Real(depth, 64_bits), std::uint64_t{2}) / 2); }

  /// The sum of weight j times K(x - j step).
  [[nodiscard]] Real read(const Weights& weights, const Rational& x, slong precision) const;
  /// How far that is from the density of the weights' measure, but for the waves that are not passed.
  [[nodiscard]] Real error(const Weights& weights) const;
};

}  // namespace paretosum::detail::lattice
