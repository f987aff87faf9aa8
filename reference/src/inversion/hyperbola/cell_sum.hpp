#pragma once

#include "inversion/hyperbola/scaled_hyperbola.hpp"

namespace paretosum::detail::inversion {

/// Inversion of a law without an offset: one integral for each knot below t, on hyperbolas that points share.
/// All of it is at one accuracy, relative to the size of the integrands. Safe to share between threads.
class CellSum {
 public:
  CellSum(StandardLaw law, slong level, const Stop& stop = {}, Hyperbolas::Adjust adjust = {});

  /// The inverse transform of P(M) / s^order at t, from the right of 0.
  [[nodiscard]] Real at(int order, const Rational& t, const Stop& stop) const;
  [[nodiscard]] Effort effort(const Rational& t, const Stop& stop) const;

 private:
  struct Part {
    HyperbolaScale scale;
    std::uint64_t knot;
    int order;
    /// Weights mean nothing with the nodes of another plan.
    HyperbolaPlan plan{};
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 mistakes the comparison's 0 for a pointer
    friend auto operator<=>(const Part&, const Part&) = default;
  };

  [[nodiscard]] std::uint64_t most_for(const Rational& t) const;
  [[nodiscard]] NodeSum build_rule(const Part& part, const ScaledHyperbola& contour, const Stop& stop) const;
  [[nodiscard]] std::shared_ptr<const NodeSum> rule(const Part& part, const ScaledHyperbola& contour,
                                                    const Stop& stop) const;
  /// Without exp(shift u).
  [[nodiscard]] Real part_at(const Part& part, const ScaledHyperbola& contour, const Rational& u,
                             const Stop& stop) const;

  Hyperbolas hyperbolas_;
  mutable Memo<Part, NodeSum> rules_{cache_bytes};
  mutable Memo<std::pair<Part, int>, RealVector> expansions_{cache_bytes};
};

}  // namespace paretosum::detail::inversion
