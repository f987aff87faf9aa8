#pragma once

#include <vector>

#include "inversion/hyperbola/fixed_vector.hpp"
#include "inversion/hyperbola/hyperbola.hpp"
#include "inversion/memo.hpp"

namespace paretosum::detail::inversion {

/// The function u -> the sum of Im(weights[k] exp(node(k) u)), within `error`.
struct NodeSum {
  ComplexVector weights;
  /// A bound on the sum of the weights' moduli.
  Real size;
  Real error;
};

/// The points u with |u - centre| <= radius. Eight of them cover [1, 4].
struct Panel {
  Rational centre, radius;
};
inline constexpr int panel_count = 8;
const Panel& panel(int index);
int panel_index(const Rational& u);

/// A bound on the Taylor terms from `terms` on, on a panel, for weights whose moduli add up to 1.
Real taylor_rest(const Hyperbola::Shape& shape, const Panel& panel, slong terms);

/// Turns sums over the nodes of one hyperbola into polynomials. Safe to share between threads.
class PanelExpander {
 public:
  /// The polynomials have `bits` of a sum's size. The hyperbola must outlive this.
  PanelExpander(const Hyperbola& hyperbola, slong bits, slong precision);

  [[nodiscard]] slong most_terms() const { return static_cast<slong>(node_powers_.size()); }
  /// In the distance from the panel's centre. The constant term carries the error.
  [[nodiscard]] RealVector expand(const NodeSum& sum, int index) const;

 private:
  [[nodiscard]] ComplexVector balanced_exponentials(const Rational& u) const;

  const Hyperbola* hyperbola_;
  slong precision_;
  /// For each panel.
  std::vector<slong> terms_;
  std::vector<Real> rests_;
  /// Row r holds Im and Re of node(k)^r / 2^balance(k) for each k, so that a dot product gives an Im.
  std::vector<FixedVector> node_powers_;
  mutable Memo<int, ComplexVector> exponentials_{panel_count};
};

}  // namespace paretosum::detail::inversion
