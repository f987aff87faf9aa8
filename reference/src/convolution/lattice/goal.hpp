#pragma once

#include "convolution/lattice/plan.hpp"
#include "convolution/lattice/sketch.hpp"

namespace paretosum::detail::lattice {

/// What is asked of a plan. All of it is in the sketch's unit.
struct Goal {
  Goal(const StandardLaw& given_law, Primitive given_primitive, const Rational& given_t, slong given_bits);

  const StandardLaw* law;
  Primitive primitive;
  const Rational* t;
  slong bits;
  int order;
  Sketch sketch;
  /// The tilt that centres the terms below t on the point, where that is below 0, and else 0.
  double left_saddle = 0;
  /// log of the error that each bound may have.
  double target = -infinity;

  /// The precision for the single numbers of a plan with this accuracy and largest tilt.
  [[nodiscard]] slong precision(double nats, double tilt) const;
};

/// The waves that a kernel passes, the width of its fall from there to its cutoff, and log of 1 / leak.
struct Passband {
  double passed = 0, fall = 0, nats = 0;
};

/// A plan with its tilt, kernel, accuracy and effort. `nats` is the accuracy of the last weights.
/// `big` is the big part of the tilted term, in a split plan.
Plan lattice_plan(const Goal& goal, const TermSketch& term, const TermSketch* big, const Passband& band,
                  double nats);

}  // namespace paretosum::detail::lattice
