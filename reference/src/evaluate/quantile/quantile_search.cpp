#include "evaluate/quantile/quantile_search.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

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

std::optional<Rational> support_end(const StandardLaw& law) {
  return law.term.is_bounded() ? std::optional<Rational>(law.term.cell_width * law.count.n()) : std::nullopt;
}

}  // namespace

QuantileSearch::QuantileSearch(Route& route, Level level, Rational origin)
    : route_(&route),
      law_(&route.methods().law()),
      level_(std::move(level)),
      origin_(std::move(origin)),
      frame_(Real(), std::nullopt),
      bracket_{0, support_end(*law_)} {}

void QuantileSearch::narrow(slong bits) {
  goal_bits_ = std::max<slong>(bits, 8);
  point_bits_ = goal_bits_ + goal_bits_ / 2 + 64;
  round_points();
  stalls_ = 0;
  straddled_.reset();
  for (slong left = 500 + 4 * goal_bits_; probes_.empty() || !is_narrow(); --left) {
    if (left == 0) throw NotCertified("the search for the quantile did not converge");
    advance(propose());
  }
  for (Probe& probe : probes_) {
    if (probe.query.t != bracket_.lower && probe.query.t != bracket_.upper) continue;
    confirm(probe);
    // The ends are so close that a second step check would repeat the first.
    if (route_->checks_by_step()) break;
  }
}

Real QuantileSearch::excess_at_lower() {
  const auto at_lower = [&](const Probe& probe) { return probe.query.t == bracket_.lower; };
  return level_.excess(std::find_if(probes_.begin(), probes_.end(), at_lower)->tail);
}

void QuantileSearch::round_points() {
  const auto at = [&](const Rational& t) { return Real(t, point_bits_); };
  const auto optional_at = [&](const std::optional<Rational>& t) {
    return t ? std::optional(at(*t)) : std::nullopt;
  };
  origin_at_ = at(origin_);
  frame_ = cell_ ? Frame(at(law_->term.cell_width * *cell_), at(law_->term.cell_width * (*cell_ + 1)))
                 : Frame(Real::zero(point_bits_), optional_at(support_end(*law_)));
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
  const Guess& guess = route_->methods().guess();
  if (probes_.empty()) {
    const double position = guess.position(level_.logit());
    if (!law_->term.is_bounded()) Frame::check_reach(position);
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
    cell_ = enclosing_cell(bracket_, *law_);
    if (cell_) round_points();
  }
  stalls_ = 0;
  return propose_safely(probes_, frame_, bracket_, *law_);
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
  if (probes_.empty()) route_->plan({query.primitive, query.t, enough}, usual_probes);
  record(measure(std::move(query), enough, log2_width - 2));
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
    Probe probe = level_.probe(query, route_->explore(query));
    const bool full = query.bits >= enough_bits;
    if (probe.has_sign() && (full || probe.residual.accurate_bits() >= 6)) return probe;
    if (!full) {
      query.bits = std::min(2 * query.bits, enough_bits);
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

void QuantileSearch::confirm(Probe& probe) {
  if (probe.confirmed) return;
  Query query = probe.query;
  Real tail = route_->confirm(query, probe.tail);
  const bool below = probe.residual.is_negative();
  for (Real excess = level_.excess(tail); !(below ? excess.is_negative() : excess.is_positive());
       excess = level_.excess(tail)) {
    if (excess.is_negative() || excess.is_positive())
      throw Disagreement("two enclosures of one cdf value disagree");
    query.bits = raised(query.bits);
    tail = route_->enclose(query);
  }
  probe.tail = std::move(tail);
  probe.confirmed = true;
}

}  // namespace paretosum::detail
