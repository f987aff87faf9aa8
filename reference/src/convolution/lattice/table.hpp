#pragma once

#include <vector>

#include "convolution/lattice/compound.hpp"
#include "convolution/lattice/envelope.hpp"

namespace paretosum::detail::lattice {

/// The lattice that a plan makes, with all its errors. It serves any point, well or badly.
class Table {
 public:
  Table(const StandardLaw& law, Plan plan, Work& work);

  /// A ball that contains the value at t > 0, for a primitive of the plan's order.
  [[nodiscard]] Real at(Primitive primitive, const Rational& t) const;
  /// Whether t is near enough to the weights to be worth reading.
  [[nodiscard]] bool may_serve(const Rational& t) const;

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Weights& weights() const { return weights_; }

 private:
  void convolve(const StandardLaw& law, Envelopes& envelopes, Work& work);
  void set_totals(const StandardLaw& law, const Generating& count);
  /// The density, or its integral from the side of the tilt.
  [[nodiscard]] Real integral(const Rational& t) const;

  Plan plan_;
  Weights weights_;
  /// The place of node 0.
  Rational origin_;
  /// What turns a reading into a value.
  Envelope scale_;
  std::vector<Envelope> errors_;
  Real dropped_;

  /// Of a split plan: the least point served, and the point from which the bound L counts.
  Rational least_point_;
  End edge_;
  std::optional<Envelope> edge_error_;

  /// The probability of what the weights stand for, of the rest, and the former's share of the mean.
  Real share_, rest_, moment_;
};

}  // namespace paretosum::detail::lattice
