#pragma once

#include <array>
#include <memory>
#include <optional>

#include "inversion/effort.hpp"
#include "inversion/hyperbola/hyperbola_plan.hpp"
#include "inversion/hyperbola/panels.hpp"
#include "inversion/hyperbola/sector_bounds.hpp"
#include "inversion/hyperbola/shared_list.hpp"

namespace paretosum::detail::inversion {

/// What a plan needs at any scale.
struct HyperbolaTables {
  HyperbolaTables(const HyperbolaPlan& plan, slong node_precision, const Stop& stop);

  Hyperbola hyperbola;
  std::optional<PanelExpander> expander;
};

/// The contour s = shift + node / 2^exponent, with a term's transform on it. Safe to share between threads.
class ScaledHyperbola {
 public:
  /// The law must outlive this.
  ScaledHyperbola(const StandardLaw& law, Rational shift, const HyperbolaScale& scale,
                  const HyperbolaPlan& plan, std::shared_ptr<const HyperbolaTables> tables, const Stop& stop);

  [[nodiscard]] const HyperbolaPlan& plan() const { return plan_; }
  [[nodiscard]] const Hyperbola& hyperbola() const { return tables_->hyperbola; }
  [[nodiscard]] const PanelExpander& expander() const { return tables_->expander.value(); }
  /// The point of the contour for a node, at the node's precision.
  [[nodiscard]] Complex point(const Complex& node) const;

  /// The rule's weight at node k, over s^order.
  [[nodiscard]] const Complex& weight(int order, slong k) const { return weights_.at(order)[k]; }

  /// Finds a at every node, and b too if asked.
  void complete(bool with_overhangs, const Stop& stop) const;
  [[nodiscard]] const Complex& head(slong k) const { return heads_[k / run_length][k % run_length]; }
  [[nodiscard]] const Complex& overhang(slong k) const { return overhangs_[k / run_length][k % run_length]; }

  /// The bits that are lost where a term's limit at infinity is taken from it.
  [[nodiscard]] slong limit_guard() const { return limit_guard_; }

  /// The error of the rule for F(s) / s^order, where `bound` bounds F in a sector. Without exp(shift u).
  template <typename Bound>
  [[nodiscard]] Real rule_error(int order, const Bound& bound) const {
    Real error = Real::zero(bound_bits);
    for (std::size_t index = 0; index < bounds_.size(); ++index) {
      error += hyperbola().regions()[index].weight * bound(bounds_[index]).at(bound_bits) /
               pow(bounds_[index].least_size, static_cast<std::uint64_t>(order));
    }
    return ldexp(error, -exponent_);
  }

 private:
  /// The nodes that share one evaluation of the transform.
  static constexpr slong run_length = 32;

  const StandardLaw* law_;
  Rational shift_;
  slong exponent_;
  HyperbolaPlan plan_;
  std::shared_ptr<const HyperbolaTables> tables_;
  /// For each region of the hyperbola.
  std::vector<SectorBounds> bounds_;
  std::array<std::vector<Complex>, 3> weights_;
  slong limit_guard_ = 0;
  mutable SharedList<std::vector<Complex>> heads_, overhangs_;
};

/// The hyperbolas of one law at one level of accuracy. Safe to share between threads.
class Hyperbolas {
 public:
  /// Tests use `adjust` to make a plan coarse.
  using Adjust = std::function<void(HyperbolaPlan&)>;
  Hyperbolas(StandardLaw law, slong level, const Stop& stop, Adjust adjust = {});

  [[nodiscard]] const StandardLaw& law() const { return law_; }
  [[nodiscard]] const Rational& shift() const { return shift_; }

  /// The exponent of the scale that serves u, at a point whose largest u is `top`.
  [[nodiscard]] slong exponent_for(const Rational& u, const Rational& top) const;
  [[nodiscard]] HyperbolaPlan plan(const HyperbolaScale& scale, const Stop& stop) const;
  [[nodiscard]] std::shared_ptr<const ScaledHyperbola> contour(const HyperbolaScale& scale,
                                                               const Stop& stop) const;

  /// Rough seconds for the transforms and tables of one contour.
  [[nodiscard]] double contour_seconds(const HyperbolaPlan& plan) const;

 private:
  StandardLaw law_;
  slong level_;
  int octaves_;
  Rational shift_;
  Adjust adjust_;
  mutable Memo<HyperbolaScale, HyperbolaPlan> plans_;
  mutable Memo<HyperbolaPlan, std::shared_ptr<const HyperbolaTables>> tables_;
  mutable Memo<HyperbolaScale, std::shared_ptr<const ScaledHyperbola>> contours_;
};

}  // namespace paretosum::detail::inversion
