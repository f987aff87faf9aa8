#include "evaluate/quantile_search.hpp"

#include <algorithm>
#include <cmath>
#include <string>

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
  return law.is_bounded() ? std::optional<Rational>(law.cell_width * law.n) : std::nullopt;
}

}  // namespace

QuantileSearch::QuantileSearch(Route& route, Level level, Rational origin)
    : route_(&route),
      law_(&route.methods().law()),
      level_(std::move(level)),
      origin_(std::move(origin)),
      frame_(0, support_end(*law_)),
      bracket_{0, frame_.end()} {
  probes_.reserve(2 * usual_probes);
}

void QuantileSearch::narrow(slong bits) {
  goal_bits_ = std::max<slong>(bits, 8);
  stalls_ = 0;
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

Real QuantileSearch::excess_at_lower() const {
  const auto at_lower = [&](const Probe& probe) { return probe.query.t == bracket_.lower; };
  return level_.excess(std::find_if(probes_.begin(), probes_.end(), at_lower)->tail);
}

double QuantileSearch::log2_tolerance(const Rational& t) const {
  const auto bits = static_cast<double>(goal_bits_);
  const double size = rough_log2(t);
  return std::floor(origin_ == 0 ? size : std::max(rough_log2(t - origin_), size - bits / 2)) - bits;
}

bool QuantileSearch::is_narrow() const {
  return bracket_.upper && rough_log2(*bracket_.upper - bracket_.lower) <= log2_tolerance(bracket_.lower);
}

Proposal QuantileSearch::propose() {
  const Guess& guess = route_->methods().guess();
  if (probes_.empty()) return {frame_.point(guess.position(level_.logit()))};
  if (stalls_ < 2) {
    if (auto near = propose_locally(probes_); near && bracket_.holds(near->t)) return std::move(*near);
    auto far = propose_globally(probes_, frame_, level_, guess);
    if (far && bracket_.holds(far->t)) return std::move(*far);
  }
  if (auto cell = enclosing_cell(bracket_, *law_)) {
    frame_ = std::move(*cell);
    for (Probe& probe : probes_) probe.position = frame_.position(probe.query.t);
  }
  stalls_ = 0;
  Proposal safe = propose_safely(probes_, frame_, bracket_, *law_);
  if (bracket_.holds(safe.t)) return safe;
  throw NotCertified(
      "the quantile is past the limit: its standardised distance from the ends of the support must be "
      "between 2^-33554432 and 2^33554432");
}

void QuantileSearch::advance(Proposal proposal) {
  Rational& t = proposal.t;
  const double log2_width = log2_tolerance(t);
  const Rational quarter = power_of_two(static_cast<slong>(log2_width) - 2);
  // Enough bits tell the sign at a quarter of the width from the quantile.
  const double hidden = level_.hidden_bits();
  const slong enough = round_bits_up(proposal.log2_slope ? hidden + *proposal.log2_slope - log2_width + 7
                                                         : static_cast<double>(goal_bits_ + 8),
                                     8);
  // This probe's error should be the square of the best so far, and it is worth knowing to the square of
  // that.
  const double best = probes_.empty() ? 0 : std::min(0.0, probes_.front().log2_error);
  const slong bits = std::min(enough, round_bits_up(hidden - 4 * best + 8, 32));
  if (probes_.empty()) route_->plan({level_.primitive(), t, enough}, usual_probes);

  // At full precision, aim just beside the quantile, on the side where the bracket is still wide.
  if (proposal.log2_slope && bits == enough)
    t += rough_log2(t - bracket_.lower) > log2_width - 1 ? -quarter : quarter;
  if (!bracket_.holds(t - quarter)) t = bracket_.lower + quarter;
  if (!bracket_.holds(t + quarter) && bracket_.upper) t = *bracket_.upper - quarter;
  // Only a support that is narrower than the tolerance leaves no such room.
  if (!bracket_.holds(t)) t = (bracket_.lower + bracket_.upper.value()) / 2;
  record(measure(std::move(t), bits, enough, quarter));
}

slong QuantileSearch::raised(slong bits) const {
  if (bits > goal_bits_ + max_extra_probe_bits) {
    throw NotCertified("the cdf is too flat to bracket this quantile within the limit of " +
                       std::to_string(bits) + " bits");
  }
  return round_bits_up(1.5 * static_cast<double>(bits) + 16, 32);
}

Probe QuantileSearch::measure(Rational t, slong bits, slong enough_bits, const Rational& nudge) const {
  Query query{level_.primitive(), std::move(t), bits};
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
      query.t -= std::min(nudge, room);
      nudged = true;
    }
  }
}

void QuantileSearch::record(Probe probe) {
  if (probe.residual.is_negative()) {
    bracket_.lower = probe.query.t;
  } else {
    bracket_.upper = probe.query.t;
  }
  probe.position = frame_.position(probe.query.t);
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
