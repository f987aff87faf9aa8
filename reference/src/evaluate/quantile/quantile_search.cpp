#include "evaluate/quantile/quantile_search.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "law/exact_values.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

constexpr slong least_probe_bits = 32;
constexpr slong max_extra_probe_bits = slong{1} << 14U;
constexpr std::uint64_t usual_probes = 8;

slong round_bits_up(double bits, slong unit) {
  const double bounded = std::clamp(bits, double{least_probe_bits}, 1e9);
  return static_cast<slong>(std::ceil(bounded / static_cast<double>(unit))) * unit;
}

}  // namespace

QuantileSearch::QuantileSearch(MethodPlan& plan, Level level, Rational origin)
    : plan_(&plan),
      support_(&plan.methods().support()),
      level_(std::move(level)),
      origin_(std::move(origin)),
      frame_(Real(), std::nullopt),
      bracket_{support_->start(), support_->top()} {}

void QuantileSearch::narrow(slong bits) {
  goal_bits_ = std::max<slong>(bits, 8);
  point_bits_ = goal_bits_ + goal_bits_ / 2 + 64;
  round_points();
  stalls_ = 0;
  straddled_.reset();
  for (slong left = 500 + 4 * goal_bits_; !exact_ && (probes_.empty() || !is_narrow()); --left) {
    if (left == 0) throw NotCertified("the search for the quantile did not converge");
    advance(drawn_to_atom(propose()));
  }
  if (exact_) return;
  for (Probe& probe : probes_) {
    if (probe.query.t != bracket_.lower && probe.query.t != bracket_.upper) continue;
    confirm(probe);
    // The ends are so close that a second step check would repeat the first.
    if (plan_->has_one_method()) break;
  }
}

Real QuantileSearch::excess_at_lower() {
  const auto at_lower = [&](const Probe& probe) { return probe.query.t == bracket_.lower; };
  if (const auto probe = std::find_if(probes_.begin(), probes_.end(), at_lower); probe != probes_.end()) {
    return level_.excess(probe->tail);
  }
  // At the support's start, only the atom at 0 lies below.
  const bool rising = level_.primitive() == Primitive::cdf;
  return level_.excess(rising ? support_->mass_at(0, point_bits_) : support_->mass_above_zero(point_bits_));
}

void QuantileSearch::round_points() {
  const auto at = [&](const Rational& t) { return Real(t, point_bits_); };
  const auto optional_at = [&](const std::optional<Rational>& t) {
    return t ? std::optional(at(*t)) : std::nullopt;
  };
  origin_at_ = at(origin_);
  if (cell_) {
    const Rational knot = support_->knot_spacing() * *cell_;
    const auto gap = support_->gap_at(knot);
    frame_ = Frame(at(gap ? gap->to : knot), at(knot + support_->knot_spacing()));
  } else {
    frame_ = Frame(at(support_->start()), optional_at(support_->top()));
  }
  bracket_.lower_at = at(bracket_.lower);
  bracket_.upper_at = optional_at(bracket_.upper);
  for (Probe& probe : probes_) {
    probe.at = at(probe.query.t);
    probe.position = frame_.position(probe.at);
  }
}

double QuantileSearch::log2_tolerance(const Real& t) const {
  const auto bits = static_cast<double>(goal_bits_);
  const double size = t.log2_estimate();
  return std::floor(origin_ == 0 ? size : std::max((t - origin_at_).log2_estimate(), size - bits / 2)) - bits;
}

bool QuantileSearch::is_narrow() const {
  return bracket_.upper && bracket_.log2_room_above(bracket_.lower_at) <= log2_tolerance(bracket_.lower_at);
}

Proposal QuantileSearch::propose() {
  const Guess& guess = plan_->methods().guess();
  if (probes_.empty()) {
    const double position = guess.position(level_.logit());
    if (!support_->top()) Frame::check_reach(position);
    return {frame_.point(position)};
  }
  if (auto root = std::exchange(straddled_, std::nullopt); root && bracket_.seems_to_hold(root->at)) {
    // Where the last probe was as near to the quantile as to that root, only the other side is left.
    const double log2_miss = probes_.front().residual.log2_estimate() + root->log2_slope.value();
    if (log2_miss < log2_tolerance(root->at) - 1.5 && stalls_ == 0) return std::move(*root);
  }
  if (stalls_ < 2) {
    if (auto near = propose_locally(probes_); near && bracket_.seems_to_hold(near->at))
      return std::move(*near);
    auto far = propose_globally(probes_, frame_, level_, guess);
    if (far && bracket_.seems_to_hold(far->at)) return std::move(*far);
  }
  if (!cell_) {
    cell_ = enclosing_cell(bracket_, *support_);
    if (cell_) round_points();
  }
  stalls_ = 0;
  return propose_safely(probes_, frame_, bracket_, plan_->methods());
}

Proposal QuantileSearch::drawn_to_atom(Proposal proposal) const {
  if (!support_->has_inner_atoms() || probes_.empty() || proposal.knot) return proposal;
  auto atom = nearest_knot(proposal.at, bracket_, *support_);
  if (!atom || support_->mass_at(*atom, 8).log2_estimate() < level_.log2_excess(probes_.front()) - 3)
    return proposal;
  return {Real(*atom, point_bits_), std::nullopt, std::move(atom)};
}

void QuantileSearch::advance(Proposal proposal) {
  const double log2_width = log2_tolerance(proposal.at);
  // Enough bits tell the sign at a quarter of the width from the quantile.
  const double hidden = level_.hidden_bits();
  const slong enough = round_bits_up(proposal.log2_slope ? hidden + *proposal.log2_slope - log2_width + 7
                                                         : static_cast<double>(goal_bits_ + 8),
                                     8);
  // This probe's error should be the square of the best so far, and it is worth knowing to the square of
  // that.
  const double best = probes_.empty() ? 0 : std::min(0.0, probes_.front().log2_error);
  const slong bits = std::min(enough, round_bits_up(hidden - 4 * best + 8, 32));

  // At full precision, aim just beside the quantile, on the side where the bracket is still wide.
  if (proposal.log2_slope && bits == enough) {
    straddled_ = proposal;
    const int side = bracket_.log2_room_below(proposal.at) > log2_width - 1 ? -1 : 1;
    proposal.at = point_at_distance(proposal.at, side, log2_width - 2);
  }
  Query query{level_.primitive(), placed(std::move(proposal), log2_width - 2), bits};
  if (probes_.empty()) plan_->choose({query.primitive, query.t, enough}, usual_probes);
  Probe probe = measure(std::move(query), enough, log2_width - 2);
  if (exact_) return;
  if (support_->has_inner_atoms() && support_->has_atom_at(probe.query.t)) {
    if (probe.residual.is_positive()) look_left_of_atom(probe, enough);
    // What lies across the jump would mislead the interpolation.
    const int side = probe.residual.is_positive() ? 1 : -1;
    probes_.remove_if([&](const Probe& other) { return cmp(other.query.t, probe.query.t) * side > 0; });
  }
  record(std::move(probe));
}

Rational QuantileSearch::placed(Proposal proposal, double log2_clearance) const {
  if (proposal.knot) return std::move(*proposal.knot);
  Real& at = proposal.at;
  if (bracket_.log2_room_below(at) < log2_clearance)
    at = point_at_distance(bracket_.lower_at, 1, log2_clearance);
  if (bracket_.log2_room_above(at) < log2_clearance)
    at = point_at_distance(bracket_.upper_at.value(), -1, log2_clearance);
  Rational t = midpoint_rational(at);
  if (bracket_.holds(t)) return t;
  // Only a support that is narrower than the tolerance leaves no such room.
  return (bracket_.lower + bracket_.upper.value()) / 2;
}

slong QuantileSearch::raised(slong bits) const {
  if (bits > goal_bits_ + max_extra_probe_bits) {
    throw NotCertified("the cdf is too flat to bracket this quantile within the limit of " +
                       std::to_string(bits) + " bits");
  }
  return round_bits_up(1.5 * static_cast<double>(bits) + 16, 32);
}

Probe QuantileSearch::measure(Query query, slong enough_bits, double log2_nudge) {
  for (bool nudged = false;;) {
    Probe probe = level_.probe(query, plan_->explore(query));
    const bool full = query.bits >= enough_bits;
    if (probe.has_sign() && (full || probe.residual.accurate_bits() >= 6)) return probe;
    if (!full) {
      query.bits = std::min(2 * query.bits, enough_bits);
    } else if (settle_tie(probe)) {
      return probe;
    } else if (nudged) {
      query.bits = raised(query.bits);
    } else {
      // The point may be the quantile itself, where no precision gives a sign.
      const Rational room = (query.t - bracket_.lower) / 2;
      query.t -= std::min(power_of_two(static_cast<slong>(log2_nudge)), room);
      nudged = true;
    }
  }
}

bool QuantileSearch::settle_tie(const Probe& probe) {
  const Rational& t = probe.query.t;
  const auto gap = support_->gap_at(t);
  if (!gap && !support_->has_atom_at(t)) return false;
  if (exact_primitive(plan_->methods().law(), level_.primitive(), t) != level_.target()) return false;
  plan_->confirm(probe.query, probe.tail);
  exact_ = gap ? gap->from : t;
  return true;
}

void QuantileSearch::look_left_of_atom(Probe& probe, slong enough_bits) {
  const int sign = level_.primitive() == Primitive::cdf ? 1 : -1;
  const Rational& t = probe.query.t;
  for (;; probe.tail = plan_->explore(probe.query)) {
    Probe left = level_.probe(probe.query, probe.tail - support_->mass_at(t, probe.query.bits + 8) * sign);
    if (left.residual.is_negative()) {
      confirm(probe, true);
      exact_ = t;
      return;
    }
    if (left.residual.accurate_bits() >= 6) {
      left.tail = std::move(probe.tail);
      probe = std::move(left);
      return;
    }
    if (probe.query.bits >= enough_bits + 32) break;
    probe.query.bits = std::min(2 * probe.query.bits, enough_bits + 32);
  }
  // p is the cdf just left of the atom, or so near to it that the bracket will close in on the atom.
  const auto tail = exact_primitive(plan_->methods().law(), level_.primitive(), t);
  const auto mass = tail ? support_->exact_mass_at(t) : std::nullopt;
  if (!mass || sign * (*tail - level_.target()) > *mass) return;
  confirm(probe);
  exact_ = t;
}

void QuantileSearch::record(Probe probe) {
  probe.at = Real(probe.query.t, point_bits_);
  probe.position = frame_.position(probe.at);
  if (probe.residual.is_negative()) {
    bracket_.lower = probe.query.t;
    bracket_.lower_at = probe.at;
  } else {
    bracket_.upper = probe.query.t;
    bracket_.upper_at = probe.at;
  }
  const bool gained = probes_.empty() || probe.log2_error < probes_.front().log2_error - 1.5;
  stalls_ = gained ? 0 : stalls_ + 1;
  const auto worse = [&](const Probe& other) { return other.log2_error >= probe.log2_error; };
  probes_.insert(std::find_if(probes_.begin(), probes_.end(), worse), std::move(probe));
}

void QuantileSearch::confirm(Probe& probe, bool on_atom) {
  if (probe.confirmed) return;
  Query query = probe.query;
  Real tail = plan_->confirm(query, probe.tail);
  const int sign = probe.residual.is_negative() ? -1 : 1;
  for (;; tail = plan_->enclose(query)) {
    Real margin = level_.excess(tail) * sign;
    if (on_atom) margin = min(margin, support_->mass_at(query.t, query.bits + 8) - margin);
    if (margin.is_positive()) break;
    if (margin.is_negative()) throw Disagreement("two enclosures of one cdf value disagree");
    query.bits = raised(query.bits);
  }
  probe.tail = std::move(tail);
  probe.confirmed = true;
}

}  // namespace paretosum::detail
