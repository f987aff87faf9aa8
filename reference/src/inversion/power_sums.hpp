#pragma once

#include "ball/complex.hpp"
#include "ball/vector.hpp"

namespace paretosum::detail::inversion {

/// 1, z, ..., z^(count-1), each as a product of two halves, so that rectangles grow only slowly.
ComplexVector powers_of(const Complex& z, slong count);

/// A factor for each run of `length` coefficients. With it taken out, the coefficients may be short integers.
struct BlockFactors {
  slong length = 0;
  RealVector factors;
};

/// The sum of coefficients[k] z^k over k < count, at the precision of z, by rectangular splitting.
Complex real_polynomial_at(const RealVector& coefficients, slong count, const Complex& z,
                           const BlockFactors& blocks = {});

/// The bits that real_polynomial_at can lose to the growth of rectangles.
slong polynomial_guard_bits(slong count);

}  // namespace paretosum::detail::inversion
