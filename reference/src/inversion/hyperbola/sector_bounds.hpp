#pragma once

#include "inversion/count_series.hpp"
#include "inversion/hyperbola/hyperbola.hpp"
#include "inversion/term_parts.hpp"

namespace paretosum::detail::inversion {

/// Bounds over the points s = shift + w / 2^exponent, for w in a sector.
struct SectorBounds {
  /// From below, on |s|.
  Real least_size;
  /// On |a|, |b| and |atom - b|.
  Real head, overhang, edge;
  /// What stands for |a| in a power of it, once the hyperbola's drift is taken out.
  Real steady_head;
  /// For a negative binomial: from below on |base(a)|, and from above on |atom - b| over that.
  Real least_base, edge_over_base;
};

/// Finds those bounds for one law. It keeps tables, so it serves one thread.
class SectorBounder {
 public:
  /// With an offset, no term has more than `most` factors.
  SectorBounder(const StandardLaw& law, Rational shift, slong exponent, std::uint64_t most, const Stop& stop);

  [[nodiscard]] slong precision() const { return precision_; }
  [[nodiscard]] const CountSeries& series() const { return series_; }
  TermParts& parts() { return parts_; }

  SectorBounds on(const Hyperbola::Sector& sector, double drift);

 private:
  [[nodiscard]] bool drifts_within(const Hyperbola::Sector& sector, const Real& size, double drift) const;
  void bound_base(SectorBounds& bounds, const Hyperbola::Sector& sector, const Real& least_head) const;

  const StandardLaw* law_;
  Rational shift_;
  slong exponent_;
  std::uint64_t most_;
  slong precision_;
  CountSeries series_;
  TermParts parts_;
  /// For a negative binomial without an offset: base(a(shift)), where that is finite.
  Real base_at_shift_;
};

/// The log of a bound on |shape(j, a) (atom - b)^j|, for a law without an offset.
Real log_knot_bound(const CountSeries& series, const SectorBounds& bounds, std::uint64_t j);

/// Where the hyperbolas of a law are centred: at 0, or right of the zero of a negative binomial's base.
Rational hyperbola_shift(const StandardLaw& law, const Stop& stop);

/// The smaller of two upper bounds, of which either may be infinite or NaN.
Real lesser_bound(const Real& first, const Real& second);

}  // namespace paretosum::detail::inversion
