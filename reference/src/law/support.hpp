#pragma once

#include <optional>

#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

namespace paretosum::detail {

/// Where a standard law lies: its ends, knots, gaps and atoms. See "Atoms and jumps" in
/// docs/proofs/evaluation.md.
class Support {
 public:
  /// `law` must outlive this.
  explicit Support(const StandardLaw& law);

  /// Where the continuous part starts, and where all ends, if it does. Only an atom at 0 lies below the
  /// start.
  [[nodiscard]] const Rational& start() const { return law_->offset; }
  [[nodiscard]] const std::optional<Rational>& top() const { return top_; }
  /// The knots are its multiples. 0 where there are none.
  [[nodiscard]] const Rational& knot_spacing() const { return spacing_; }

  /// A stretch on which the cdf is constant. It begins at a knot, and includes both its ends.
  struct Gap {
    Rational from, to;
  };
  /// The gap that holds t >= 0, below the top.
  [[nodiscard]] std::optional<Gap> gap_at(const Rational& t) const;
  /// Whether the pdf is 0 at a t below the top.
  [[nodiscard]] bool pdf_vanishes(const Rational& t) const;

  /// Whether the knots between 0 and the top are atoms.
  [[nodiscard]] bool has_inner_atoms() const;
  [[nodiscard]] bool has_atom_at(const Rational& t) const { return atom_index(t).has_value(); }
  /// P(T = t), to about `bits`; and the same where it is rational.
  [[nodiscard]] Real mass_at(const Rational& t, slong bits) const;
  [[nodiscard]] std::optional<Rational> exact_mass_at(const Rational& t) const;
  /// P(T > 0).
  [[nodiscard]] Real mass_above_zero(slong bits) const { return law_->count.mass_of_some(bits); }

  /// `probability` less P(T = t), to a few dozen bits. Empty just where that is 0 or less.
  [[nodiscard]] std::optional<Real> excess_over_atom(const Rational& probability, const Rational& t,
                                                     const Stop& stop) const;

 private:
  /// The number of terms in the atom at t.
  [[nodiscard]] std::optional<std::uint64_t> atom_index(const Rational& t) const;

  const StandardLaw* law_;
  std::optional<Rational> top_;
  Rational spacing_;
};

}  // namespace paretosum::detail
