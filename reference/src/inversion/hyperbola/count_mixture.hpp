#pragma once

#include "inversion/count_window.hpp"
#include "inversion/hyperbola/scaled_hyperbola.hpp"

namespace paretosum::detail::inversion {

/// Inversion of a law with an offset, as a mixture of fixed counts: one integral for each count and knot, all
/// on hyperbolas that points share. Safe to share between threads.
class CountMixture {
 public:
  CountMixture(StandardLaw law, slong level, const Stop& stop = {}, Hyperbolas::Adjust adjust = {});

  /// The inverse transform of P(M) / s^order at t, from the right of 0.
  [[nodiscard]] Real at(int order, const Rational& t, const Stop& stop) const;
  [[nodiscard]] Effort effort(const Rational& t, const Stop& stop) const;

 private:
  /// The counts that a point needs. Those before `first_open` cannot reach it.
  struct Counts {
    CountRange range;
    std::uint64_t first_open = 0;
    /// The largest count that fits below the point, and a bound on range.last that points share.
    std::uint64_t limit = 0, most = 0;
  };

  [[nodiscard]] Counts counts_for(const Rational& t) const;
  [[nodiscard]] Real open_counts(int order, const Rational& t, const Counts& counts,
                                 const std::vector<Real>& masses, const Stop& stop) const;

  Hyperbolas hyperbolas_;
  slong level_;
  CountRange window_;
};

}  // namespace paretosum::detail::inversion
