#pragma once

#include <vector>

#include "convolution/lattice/generating.hpp"
#include "convolution/lattice/plan.hpp"
#include "convolution/lattice/quadrature.hpp"

namespace paretosum::detail::lattice {

/// An error of at most size exp(-tilt t) in the value at t.
struct Envelope {
  Real size{};
  Rational tilt{};

  [[nodiscard]] Real at(const Rational& t) const {
    return size * exp(Real(Rational(-tilt * t), size.precision()));
  }
};

/// The errors that are not in the weights. Each is proved in docs/proofs/lattice.md.
class Envelopes {
 public:
  /// The arguments must outlive this.
  Envelopes(const StandardLaw& law, const Plan& plan, Work& work);

  /// The term that the plan keeps, or its small part, at a tilt: a density and an atom at its end.
  [[nodiscard]] Piece kept(const Rational& tilt) const;
  [[nodiscard]] Real kept_atom(const Rational& tilt) const;
  /// A term's density from `from` on, as if it had no bound.
  [[nodiscard]] Piece continued(const Rational& tilt, const Rational& from) const;
  [[nodiscard]] Real mass(const Piece& piece) { return quadrature_.mass(piece); }
  [[nodiscard]] const Generating& count() const { return count_; }

  /// (T1): what a sum of kept terms has beyond t, on the side of the tilt.
  [[nodiscard]] Envelope chernoff(const Rational& tilt);
  /// (T2): what the dropped terms add. On the left, the stop-loss has t times this.
  [[nodiscard]] Real dropped() const;
  /// (T3): what the bound L changes, at t >= offset + L.
  [[nodiscard]] Envelope edge(const Rational& tilt);

  /// The waves that the kernel does not pass: (A4) for a whole plan, and (B2) or (B3) for a split one.
  [[nodiscard]] std::vector<Envelope> whole_ripple();
  [[nodiscard]] std::vector<Envelope> split_ripple();

 private:
  /// (B3)
  [[nodiscard]] std::vector<Envelope> all_big_ripple();
  [[nodiscard]] Real real(const Rational& x) const { return {x, plan_->precision}; }
  /// Turns bounds of a tilted density, at the plan's tilt and with its lift, into bounds of the value.
  [[nodiscard]] std::vector<Envelope> ripple(const Real& level, const Real& lifted) const;

  const StandardLaw* law_;
  const Plan* plan_;
  Work* work_;
  Generating count_;
  Quadrature quadrature_;
};

}  // namespace paretosum::detail::lattice
