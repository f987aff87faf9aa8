#include "inversion/hyperbola/sector_bounds.hpp"

#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

// docs/proofs/shared-contours.md, "Bounds in a sector".
namespace paretosum::detail::inversion {
namespace {

bool has_pole(const StandardLaw& law) { return law.count.dispersion() > 0 && law.offset == 0; }

}  // namespace

SectorBounder::SectorBounder(const StandardLaw& law, Rational shift, slong exponent, std::uint64_t most,
                             const Stop& stop)
    : law_(&law),
      shift_(std::move(shift)),
      exponent_(exponent),
      most_(most),
      precision_(bound_bits + count_guard_bits(law.count)),
      series_(law.count, precision_),
      parts_(law, precision_, stop) {
  if (!has_pole(law) || (shift_ == 0 && law.term.alpha <= 0)) return;
  base_at_shift_ = series_.base(shift_ == 0 ? parts_.head_factor() : parts_.head(shift_, precision_));
}

bool SectorBounder::drifts_within(const Hyperbola::Sector& sector, const Real& size, double drift) const {
  if (drift == 0 || law_->term.alpha <= 0 || has_pole(*law_)) return false;
  const Term within_reach{Model::censored, law_->term.alpha, midpoint_rational((1 / size).upper())};
  const Real factors =
      law_->offset > 0 ? Real(most_, bound_bits) : law_->count.mean(bound_bits) * parts_.head_factor();
  const Real rate = factors * sector.half_secant * sum_mean({within_reach, 1}, bound_bits);
  return certainly_less(ldexp(rate, -exponent_), Real(drift, bound_bits));
}

void SectorBounder::bound_base(SectorBounds& bounds, const Hyperbola::Sector& sector,
                               const Real& least_head) const {
  Real least = series_.base(bounds.head);
  if (law_->term.alpha >= -1 && base_at_shift_.is_positive()) {
    least = max(least, max(series_.base(least_head) / sector.half_secant, base_at_shift_ / sector.secant));
  }
  bounds.least_base = least.is_positive() ? least.lower() : Real::unknown(bound_bits);
  bounds.edge_over_base = bounds.edge / bounds.least_base;
  if (law_->term.model != Model::censored) return;
  bounds.edge_over_base =
      lesser_bound(bounds.edge_over_base, sector.half_secant * sector.half_secant / series_.rate());
}

SectorBounds SectorBounder::on(const Hyperbola::Sector& sector, double drift) {
  const Term& term = law_->term;
  const Real reach = (ldexp(sector.least_size, -exponent_) + Real(shift_, bound_bits)).lower();
  SectorBounds bounds;
  bounds.least_size = shift_ == 0 ? reach : (reach / sector.half_secant).lower();

  // Each part is at most its value at a point of the positive axis, times a factor for the turn.
  const bool falls = term.alpha >= -1;
  const Rational point = midpoint_rational(falls ? reach : bounds.least_size);
  const Real turn = falls ? sector.half_secant : Real(1, 2_bits);
  const Real head = parts_.head(point, precision_);
  bounds.head = (head * turn).upper();
  bounds.overhang = (parts_.overhang(point, bound_bits) * turn).upper();
  if (term.alpha > 0) {
    bounds.head = lesser_bound(bounds.head, parts_.head_factor() * sector.secant);
    bounds.overhang = lesser_bound(bounds.overhang, parts_.overhang_factor() * sector.secant);
  }
  bounds.edge = parts_.atom() + bounds.overhang;
  if (term.model == Model::censored) bounds.edge = lesser_bound(bounds.edge, parts_.atom() * sector.secant);
  bounds.steady_head =
      drifts_within(sector, reach, drift) ? lesser_bound(bounds.head, parts_.head_factor()) : bounds.head;
  if (has_pole(*law_)) bound_base(bounds, sector, head);
  return bounds;
}

Real log_knot_bound(const CountSeries& series, const SectorBounds& bounds, std::uint64_t j) {
  const bool is_negative_binomial = series.count().dispersion() > 0;
  const Real shape = is_negative_binomial ? -log(bounds.least_base) *
                                                Real(series.count().size(), bounds.least_base.precision())
                                          : series.log_shape(j, bounds.steady_head);
  return j == 0 ? shape : shape + log(is_negative_binomial ? bounds.edge_over_base : bounds.edge) * j;
}

Rational hyperbola_shift(const StandardLaw& law, const Stop& stop) {
  if (!has_pole(law) || law.term.model != Model::truncated) return 0;
  const slong precision = bound_bits + count_guard_bits(law.count);
  const CountSeries series(law.count, precision);
  TermParts parts(law, precision, stop);
  // Close to the zero, each term would be far larger than the one before it.
  const auto is_clear = [&](const Real& head, const Real& overhang) {
    return certainly_less(series.rate() * overhang, 2 * series.base(head));
  };
  if (law.term.alpha > 0 && is_clear(parts.head_factor(), parts.overhang_factor())) return 0;
  Rational shift = power_of_two(-static_cast<slong>(rough_log2(law.term.cell_width)) - 10);
  while (!is_clear(parts.head(shift, precision), parts.overhang(shift, precision))) shift = shift * 3 / 2;
  // A rising density's base has zeros off the axis too, and only its modulus is bounded.
  return law.term.alpha < -1 ? shift * 3 : shift;
}

Real lesser_bound(const Real& first, const Real& second) {
  if (!first.is_finite()) return second;
  return second.is_finite() ? min(first.upper(), second.upper()) : first;
}

}  // namespace paretosum::detail::inversion
