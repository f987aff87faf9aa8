#include "convolution/lattice/table.hpp"

#include <algorithm>
#include <cmath>

#include "convolution/lattice/spreader.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::lattice {
namespace {

/// The least power of 2 from x on.
std::uint64_t parts_of(const Real& x) {
  const double doublings = std::max(0.0, std::ceil(x.log2_estimate()));
  if (doublings > 60) Work::refuse();
  return std::uint64_t{1} << static_cast<unsigned>(doublings);
}

/// A mass of 1 at 0, whose weights damp the waves that alternate from node to node. A drift would carry
/// those far away, and make the lattice long.
Weights damper(const Rational& drift, const Plan& plan, const Spreader& spreader, Work& work) {
  const Real one(1, plan.precision);
  const Rational half = plan.kernel.step / 2;
  const Weights there_and_back =
      Weights::product(spreader.atom(one, half, Real()), spreader.atom(one, -half, Real()), work);
  const Real share(std::min<Rational>(2 * abs(drift) / half, Rational(1, 2)), plan.precision);
  const Weights plain = Weights::one();
  return Weights::sum({{1 - share, &plain}, {share, &there_and_back}}, work);
}

/// The sum of a Poisson or negative binomial number of terms, and the place of its node 0.
std::pair<Split, Rational> random_sum(Split term, const Generating& count, const Real& rate, const Plan& plan,
                                      const Spreader& spreader, slong bits, Work& work) {
  const bool is_poisson = count.dispersion() == 0;
  const std::uint64_t parts = parts_of(is_poisson ? rate : count.size());
  const Rational drift = midpoint_rational((count.size() * rate / parts).at(48)) * plan.centre;
  const bool drifts_far = !is_poisson && 20 * abs(drift) > plan.kernel.step;
  if (drifts_far) term = product(term, {damper(plan.centre, plan, spreader, work)}, work);
  Split part = is_poisson ? poisson_sum(term, rate / parts, bits, work)
                          : negative_binomial_sum(term, count.size() / parts, rate, bits, work);
  if (parts == 1 || drifts_far) return {power(part, parts, work), 0};
  part = product(part, {spreader.atom(Real(1, plan.precision), -drift, Real())}, work);
  return {power(part, parts, work), drift * whole(parts)};
}

/// The bounds assume the ranges that plan.hpp states, and a planner has only doubles to keep to them.
bool is_in_range(const StandardLaw& law, const Plan& plan) {
  const bool is_split = plan.kind == Plan::Kind::split;
  const bool is_negative_binomial = law.count.kind() == CountKind::negative_binomial;
  if (plan.tilt == 0 || plan.lift < 0 || (plan.lift > 0 && !is_split && !is_negative_binomial)) return false;
  if (plan.kind != Plan::Kind::bound && !plan.kernel.passed().is_positive()) return false;
  if (!plan.cut) return !is_split;
  const Rational& cut = *plan.cut;
  if (law.term.alpha <= 0 || (law.term.is_bounded() && cut >= law.term.cell_width)) return false;
  if (!is_split) return cut > 0;
  return plan.tilt < 0 && plan.small_tilt > 0 && plan.edge_tilt.value_or(-1) < 0 && plan.turn >= 0 &&
         (cut > 0 ? plan.turn <= cut : cut == 0 && is_negative_binomial);
}

}  // namespace

Table::Table(const StandardLaw& law, Plan plan, Work& work) : plan_(std::move(plan)) {
  if (!is_in_range(law, plan_)) Work::refuse();
  Envelopes envelopes(law, plan_, work);
  set_totals(law, envelopes.count());
  if (plan_.kind == Plan::Kind::split) {
    errors_ = envelopes.split_ripple();
    errors_.push_back(envelopes.chernoff(plan_.small_tilt));
    least_point_ = law.offset + plan_.cut.value() + midpoint_rational((1 / plan_.kernel.passed()).upper());
    if (law.term.is_bounded()) edge_ = law.offset + law.term.cell_width;
    if (edge_ && plan_.edge_tilt) edge_error_ = envelopes.edge(*plan_.edge_tilt);
  } else {
    errors_ = plan_.kind == Plan::Kind::whole ? envelopes.whole_ripple()
                                              : std::vector{envelopes.chernoff(plan_.tilt)};
    if (plan_.cut) dropped_ = envelopes.dropped();
  }
  if (plan_.kind != Plan::Kind::bound) convolve(law, envelopes, work);
}

void Table::set_totals(const StandardLaw& law, const Generating& count) {
  const slong precision = plan_.precision;
  const bool is_split = plan_.kind == Plan::Kind::split;
  share_ = Real(1, precision);
  Real big(1, precision);
  if (is_split && plan_.cut.value() > 0) big = term_sf(law.term, plan_.cut.value(), precision).at(precision);
  if (is_split) {
    share_ = -expm1(count.log_fall(big));
    rest_ = exp(count.log_fall(big));
  }
  if (plan_.order < 2 || plan_.tilt > 0) return;
  moment_ = upper_mean(law, 0, precision);
  if (is_split) {
    const Real fall = count.log_fall(big, 1);
    moment_ = -expm1(fall) * moment_ + exp(fall) * upper_mean(law, plan_.cut.value(), precision);
  }
  moment_ *= count.size() * count.rate();
}

void Table::convolve(const StandardLaw& law, Envelopes& envelopes, Work& work) {
  const Generating& count = envelopes.count();
  const Rational& tilt = plan_.tilt;
  const std::optional<std::uint64_t> most = law.count.most();
  const Piece small = envelopes.kept(tilt);
  const std::optional<Piece> big = plan_.kind == Plan::Kind::split
                                       ? std::optional(envelopes.continued(tilt, plan_.cut.value()))
                                       : std::nullopt;
  const Real atom = envelopes.kept_atom(tilt), big_mass = big ? envelopes.mass(*big) : Real();

  // Any `mass` would be right. This one gives each term a mass near 1.
  const Real mass = (envelopes.mass(small) + atom + big_mass).midpoint(), rate = count.tilted_rate(mass);
  scale_ = {count.at(mass) / pow(abs(small.real(tilt)), static_cast<std::uint64_t>(plan_.order)), tilt};
  if (!scale_.size.is_finite()) Work::refuse();
  const Real terms = most ? count.size() : max(count.size(), Real(1, 2_bits)) * (1 + rate);
  const slong bits = plan_.bits + std::lround(terms.log2_estimate()) + 4;
  const Real factor = most ? rate / mass : 1 / mass, tolerance = ldexp(Real(1, 48_bits), -bits);
  const Rational centre = most ? plan_.centre : Rational(0);

  Spreader spreader(plan_.kernel.step, plan_.kernel.band().upper(), bits, work);
  std::vector<Weights> parts{spreader.density(small.times(factor), centre - law.offset, tolerance)};
  parts.push_back(spreader.atom(factor * atom, law.offset + law.term.cell_width - centre, tolerance));
  if (most) parts.push_back(spreader.atom(count.base(Real()) / count.base(mass), -centre, tolerance));
  Split term{total_of(parts, work)};
  if (big) {
    const Real some = min(terms * factor * big_mass, Real(1, 2_bits)).at(48).upper();
    term.big = spreader.density(big->times(factor), centre - law.offset, tolerance * some);
  }

  auto [sum, origin] = most ? std::pair(power(term, *most, work), Rational(centre * whole(*most)))
                            : random_sum(std::move(term), count, rate, plan_, spreader, bits, work);
  weights_ = std::move(big ? sum.big : sum.small);
  origin_ = std::move(origin);
  if (plan_.order > 0) {
    const Piece falling(log(abs(small.real(tilt))), 0, -abs(tilt), 0, std::nullopt);
    Weights exponential = spreader.density(falling, 0, ldexp(Real(1, 48_bits), -plan_.bits - 2));
    if (tilt > 0) exponential.reflect();
    for (int i = 0; i < plan_.order; ++i) weights_ = Weights::product(weights_, exponential, work);
  }
  errors_.push_back({scale_.size * plan_.kernel.error(weights_), tilt});
}

bool Table::may_serve(const Rational& t) const {
  if (plan_.kind == Plan::Kind::bound) return errors_.front().at(t).log2_estimate() < 0;
  const Rational index = (t - origin_) / plan_.kernel.step - weights_.first();
  return index > -weights_.length() && index < 2 * weights_.length();
}

Real Table::integral(const Rational& t) const {
  const bool is_beyond_edge = edge_ && t >= *edge_;
  if (t < least_point_ || (is_beyond_edge && !edge_error_)) return Real::unknown(plan_.precision);
  Real value = Real::zero(plan_.precision);
  if (plan_.kind != Plan::Kind::bound)
    value = scale_.at(t) * plan_.kernel.read(weights_, t - origin_, plan_.bits + 48);
  for (const Envelope& error : errors_) value.add_error(error.at(t));
  if (is_beyond_edge) value.add_error(edge_error_.value().at(t));
  value.add_error(plan_.order == 2 && plan_.tilt < 0 ? dropped_ * Real(t, 64_bits) : dropped_);
  return value;
}

Real Table::at(Primitive primitive, const Rational& t) const {
  Real value = integral(t);
  if (primitive == Primitive::pdf) return value;
  if (plan_.tilt > 0) return primitive == Primitive::cdf ? 1 - value : value;
  if (primitive == Primitive::cdf) return rest_ + value;
  if (primitive == Primitive::sf) return share_ - value;
  return moment_ - share_ * Real(t, plan_.precision) + value;
}

}  // namespace paretosum::detail::lattice
