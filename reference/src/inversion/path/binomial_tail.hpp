#pragma once

#include <cstdint>

#include "ball/complex.hpp"
#include "ball/vector.hpp"

namespace paretosum::detail::inversion {

/// The sum of C(n, i) x^i y^(n-i) over i >= first, where 0 < first <= n. It keeps tables, so it serves
/// one thread.
class BinomialTail {
 public:
  BinomialTail(std::uint64_t n, std::uint64_t first) : n_(n), first_(first) {}

  /// About how many terms give `bits`, where |x / y| = 2^log2_ratio and the terms fall.
  [[nodiscard]] slong length(double log2_ratio, slong bits) const;

  /// The sum, cut off at `bits` of its first term. It is narrow only where the terms fall from that one.
  Complex sum(const Complex& x, const Complex& y, slong bits);
  /// Its imaginary part, however small, where Im x = -Im y.
  Real imaginary_sum(const Complex& x, const Complex& y, slong bits);

  /// The log of a bound on the sum, where |x| <= exp(log_x) and |y| <= exp(log_y).
  [[nodiscard]] Real log_bound(const Real& log_x, const Real& log_y) const;
  /// log(first C(n, first)). With |Im x| |x|^(first-1) |y|^(n-first), it bounds the imaginary part.
  Real log_edge_count(slong precision);

 private:
  struct Start {
    Complex sum;
    /// The first term left out, and a bound on its modulus.
    std::uint64_t next = 0;
    Real next_size;
  };
  Start start_of_sum(const Complex& x, const Complex& y, slong bits);
  void prepare(slong count, slong precision);

  std::uint64_t n_, first_;
  /// C(n, first + j)
  RealVector binomials_;
  slong precision_ = 0;
};

/// log(exp(a) + exp(b))
Real log_sum_exp(const Real& a, const Real& b);

}  // namespace paretosum::detail::inversion
