#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "inversion/fixed_vector.hpp"
#include "inversion/hyperbola.hpp"
#include "inversion/memo.hpp"
#include "inversion/shared_list.hpp"
#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail::inversion {

/// Inversion for a small n: one contour integral for each knot below t, on hyperbolas that points share.
/// All of it is at one accuracy, relative to the size of the integrands. Safe to share between threads.
class CellSum {
 public:
  /// Any settings give enclosures.
  struct Settings {
    Hyperbola::Shape shape;
    /// The accuracy of A and D where exp(su) is 1, and that of the expansions: 0 for none.
    slong transform_bits = 0, expansion_bits = 0;
    slong precision = 0;
  };
  static Settings settings_for(std::uint64_t n, slong bits);

  CellSum(StandardLaw law, const Settings& settings, const Stop& stop = {});

  /// The inverse transform of M^n / s^order at t, over the mass of M^n.
  [[nodiscard]] Real normalised_at(int order, const Rational& t, const Stop& stop) const;

  /// Rough seconds for the set-up of one scale.
  static double scale_seconds(std::uint64_t n, slong bits);

 private:
  /// A and, where a point can need it, D.
  struct NodeTransform {
    Complex head;
    std::optional<Complex> edge_factor;
  };
  /// At the nodes of the scale u in [4^scale, 4^(scale+1)].
  using Transforms = SharedList<NodeTransform>;
  struct Term {
    slong scale;
    std::uint64_t knot;
    int order;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 mistakes the comparison's 0 for a pointer
    friend auto operator<=>(const Term&, const Term&) = default;
  };
  /// A term's inverse is the sum of Im(weights[k] exp(node(k) u / 4^scale)), within `error`.
  struct Rule {
    ComplexVector weights;
    Real size, error;
  };
  /// The same on one panel, as a polynomial in the distance from its centre.
  struct Expansion {
    RealVector coefficients;
  };

  [[nodiscard]] Real at(int order, const Rational& t, const Stop& stop) const;
  [[nodiscard]] Real term_at(int order, std::uint64_t knot, const Rational& u, const Stop& stop) const;
  [[nodiscard]] std::shared_ptr<const Rule> rule(const Term& term, const Stop& stop) const;
  void complete_transforms(Transforms& values, slong scale, const Stop& stop) const;
  [[nodiscard]] Rule build_rule(const Term& term, const Stop& stop) const;
  [[nodiscard]] Real rule_error(const Term& term) const;
  [[nodiscard]] Expansion build_expansion(const Term& term, int panel, const Stop& stop) const;
  [[nodiscard]] Real term_weight(std::uint64_t knot) const;
  /// The bytes that `balls` real balls take.
  [[nodiscard]] double bytes(slong balls) const;

  StandardLaw law_;
  Settings settings_;
  slong precision_;
  Hyperbola hyperbola_;
  Real mass_;
  /// Both are empty without expansions.
  std::vector<FixedVector> node_powers_;
  std::vector<Hyperbola::Panel> panels_;
  mutable Memo<slong, std::unique_ptr<Transforms>> transforms_;
  mutable Memo<Term, Rule> rules_;
  mutable Memo<int, ComplexVector> panel_exponentials_;
  mutable Memo<std::pair<Term, int>, Expansion> expansions_;
};

}  // namespace paretosum::detail::inversion
