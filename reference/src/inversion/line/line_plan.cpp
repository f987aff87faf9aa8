#include "inversion/line/line_plan.hpp"

#include <vector>

#include "law/rationals.hpp"

// docs/proofs/shared-contours.md, "Aliases".
namespace paretosum::detail::inversion {
namespace {

/// Tilts to one side of x, from which to take Chernoff's bound. `unit` has the sign of that side.
std::vector<Tilting> tilts_beside(const StandardLaw& law, const Band& band, const Rational& x,
                                  const Real& unit, const Stop& stop) {
  const bool is_inwards = unit.is_positive() != (x > 0);
  std::vector<Tilting> tilts{tilting_at(law, is_inwards ? band.inner : band.outer, stop)};
  for (const double distance : {0.9, 1.4, 2.2, 4.0}) {
    Rational tilt = x + midpoint_rational((unit * Real(distance, 2_bits)).at(12));
    const bool is_last = tilt / x < Rational(1, 32);
    Tilting sum = tilting_at(law, is_last ? Rational(x / 32) : tilt, stop);
    if (!sum.log_sum.is_finite()) break;
    tilts.push_back(std::move(sum));
    if (is_last) break;
  }
  return tilts;
}

/// An end of the band, with the log of about the least of Chernoff's bounds there.
struct BandEnd {
  Real point, log_least;
};

}  // namespace

std::optional<LinePlan> plan_line(const StandardLaw& law, const Band& band, const LineDemand& demand,
                                  const Stop& stop) {
  const Tilting centre = tilting_at(law, (band.inner + band.outer) / 2, stop);
  const Real distance = abs(Real(centre.x, bound_bits));
  // The distance up the line over which the integrand falls by a constant factor.
  const Real width = min(distance, sqrt(abs(Real(Rational(band.outer - band.inner), bound_bits) /
                                            (band.inner_point - band.outer_point).at(bound_bits))));
  if (!width.is_positive() || !centre.log_sum.is_finite()) return std::nullopt;
  const Real unit = width * Real(std::sqrt(demand.alias_nats), 2_bits);
  const std::array sides{tilts_beside(law, band, centre.x, -unit, stop),
                         tilts_beside(law, band, centre.x, unit, stop)};

  std::array<BandEnd, 2> ends{{{max(band.inner_point, Real()), {}}, {band.outer_point, {}}}};
  double loss = 0;
  for (BandEnd& end : ends) {
    end.log_least = centre.log_height(end.point);
    for (const auto& side : sides) {
      for (const Tilting& tilt : side) end.log_least = min(end.log_least, tilt.log_height(end.point));
    }
    loss = std::max(loss, (centre.log_height(end.point) - end.log_least).estimate());
  }
  const Real log_scale = log(width) - log(distance) * demand.order;

  // On each side, take the tilt whose bound on the aliases allows the shortest period.
  LinePlan plan{centre.x, demand.order};
  Real period = 1 / width;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    std::optional<Real> shortest;
    for (const Tilting& tilt : sides.at(side)) {
      const Real log_factor = log_chernoff_factor(law, tilt, demand.order);
      const auto excess = [&](const BandEnd& end) { return tilt.log_height(end.point) - end.log_least; };
      const Real nats = max(excess(ends[0]), excess(ends[1])) + (log_factor - tilt.log_sum) - log_scale;
      const Real needed =
          (nats + Real(demand.alias_nats, 2_bits)) / abs(Real(Rational(tilt.x - centre.x), bound_bits));
      if (shortest && !certainly_less(needed, *shortest)) continue;
      shortest = needed;
      plan.aliases.at(side) = {tilt.x, log_factor};
    }
    period = max(period, shortest.value());
  }
  if (!period.is_finite()) return std::nullopt;
  const Real turn = 2 * Real::pi(2 * bound_bits);
  plan.step = (turn / period).at(12).midpoint();
  for (LinePlan::Aliases& aliases : plan.aliases) {
    const Real gap = abs(Real(Rational(aliases.x - centre.x), bound_bits));
    aliases.log_weight -= log(expm1(gap * turn / plan.step));
  }

  const Real log_tolerance = centre.log_sum + log_scale - Real(loss + demand.end_nats, 2_bits);
  auto cutoff = find_cutoff(law, centre, plan.step, demand.order, log_tolerance, demand.most_nodes, stop);
  if (!cutoff) return std::nullopt;
  plan.cutoff = std::move(*cutoff);
  plan.bits = whole_bits((loss + std::max(demand.alias_nats, demand.end_nats)) / nats_per_bit) + 8;
  plan.guard_bits =
      std::max(count_guard_bits(law.count),
               whole_bits(static_cast<double>(centre.bits) + centre.log_sum.radius().log2_estimate()));
  return plan;
}

}  // namespace paretosum::detail::inversion
