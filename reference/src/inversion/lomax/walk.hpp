#pragma once

#include <vector>

#include "inversion/lomax/transform.hpp"

namespace paretosum::detail::inversion {

struct GaussianInteger {
  Integer real, imag;
};

/// Carries the Lomax transform from place to place by its Taylor series, in fixed point. A place is a
/// Gaussian integer times 2^grid, above the cut. With few bits in it, a term costs no long product.
class LomaxWalk {
 public:
  /// `lomax` must outlive this. The start and every target must be finite, and off the cut.
  LomaxWalk(LomaxTransform& lomax, const Complex& start, slong grid, slong precision);

  /// The terms that give `bits` within `distance` of s. Huge where the cut is too near.
  static slong terms_for(const Complex& s, const Real& distance, slong bits);

  /// Steps to the place nearest above `target`, and returns the transform at s, which should be much nearer
  /// than that. Any number of terms gives enclosures, though they may be the whole plane.
  Complex step(const Complex& target, slong terms, const Complex& s);
  /// At the present place.
  [[nodiscard]] Complex value() const;

 private:
  void fill_terms(const GaussianInteger& stride, slong count);
  [[nodiscard]] Complex polynomial_at(const Complex& z, slong count) const;

  LomaxTransform* lomax_;
  slong grid_, precision_, unit_ = 0;
  GaussianInteger place_;
  /// In units of 2^unit_, the value is within `error_` of the first. The others are scratch.
  std::vector<GaussianInteger> terms_;
  Real error_;
};

}  // namespace paretosum::detail::inversion
