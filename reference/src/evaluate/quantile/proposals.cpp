#include "evaluate/quantile/proposals.hpp"

#include <algorithm>
#include <cmath>

#include "evaluate/quantile/interpolation.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

/// A step in position that a double still resolves well.
double least_stride(double position) { return 0x1p-36 * (16 + std::abs(position)); }

/// The distance in position that the probes cover.
double span_of(const Probes& probes, double from) {
  double span = 0;
  for (const Probe& probe : probes) {
    if (std::isfinite(probe.position)) span = std::max(span, std::abs(probe.position - from));
  }
  return span;
}

}  // namespace

double Bracket::log2_room_above(const Real& t) const { return upper_at ? log2_gap(t, *upper_at) : HUGE_VAL; }

bool Bracket::seems_to_hold(const Real& t) const {
  const auto in_order = [](const Real& a, const Real& b) {
    return arf_cmp(arb_midref(a.get()), arb_midref(b.get())) <= 0;
  };
  return t.is_positive() && in_order(lower_at, t) && (!upper_at || in_order(t, *upper_at));
}

std::optional<Proposal> propose_locally(const Probes& probes) {
  constexpr std::size_t most_nodes = 5;
  const Probe& best = probes.front();
  if (best.log2_error > -12) return std::nullopt;
  // The step can be no more accurate than the best residual.
  const slong precision =
      std::clamp<slong>(best.residual.accurate_bits(), 32, best.residual.precision()) + 16;
  // A probe on the frame's edge has no position, so measure from the next.
  const double centre =
      std::isfinite(best.position) || probes.size() < 2 ? best.position : std::next(probes.begin())->position;
  std::vector<InterpolationNode> nodes;
  nodes.reserve(most_nodes);
  nodes.push_back({Real::zero(precision), best.residual.at(precision)});
  for (auto probe = std::next(probes.begin()); probe != probes.end() && nodes.size() < most_nodes; ++probe) {
    if (probe->log2_error > -1 || !(std::abs(probe->position - centre) < 0.5)) continue;
    nodes.push_back({(probe->at - best.at).at(precision), probe->residual.at(precision)});
  }
  const auto root = interpolate_root(nodes);
  if (!root || !(root->x.log2_estimate() < best.at.log2_estimate())) return std::nullopt;
  return Proposal{best.at + root->x, root->log2_slope};
}

std::optional<Proposal> propose_globally(const Probes& probes, const Frame& frame, const Level& level,
                                         const Guess& guess) {
  constexpr std::size_t most_nodes = 4;
  const Probe* best = nullptr;
  std::vector<InterpolationNode> nodes;
  nodes.reserve(most_nodes);
  for (const Probe& probe : probes) {
    if (!std::isfinite(probe.position) || !std::isfinite(probe.logit_error) || nodes.size() == most_nodes)
      continue;
    if (best == nullptr) best = &probe;
    nodes.push_back({Real(probe.position - best->position, 53_bits), Real(probe.logit_error, 53_bits)});
  }
  if (best == nullptr) return std::nullopt;
  double stride = 0;
  if (const auto root = interpolate_root(nodes)) {
    // Far beyond the probes, a straight line means little.
    const double reach = 16 * span_of(probes, best->position) + 0x1p-10;
    stride = std::clamp(root->x.estimate(), -reach, reach);
  } else if (probes.size() == 1) {
    stride = best->position - guess.position(level.logit() + best->logit_error);
    if (!(stride * best->logit_error < 0)) stride = -std::clamp(best->logit_error / 8, -0.125, 0.125);
  } else {
    return std::nullopt;
  }
  stride = std::copysign(std::max(std::abs(stride), least_stride(best->position)), stride);
  return Proposal{frame.point(best->position + stride)};
}

std::optional<Rational> nearest_knot(const Real& at, const Bracket& bracket, const Support& support) {
  const Rational& spacing = support.knot_spacing();
  if (spacing == 0) return std::nullopt;
  const Integer nearest = floor_of(midpoint_rational(at) / spacing + Rational(1, 2));
  for (const int shift : {0, 1, -1}) {
    Rational knot = spacing * (nearest + shift);
    if (bracket.holds(knot)) return knot;
  }
  return std::nullopt;
}

Proposal propose_safely(const Probes& probes, const Frame& frame, const Bracket& bracket,
                        const Methods& methods) {
  const double low = frame.position(bracket.lower_at);
  const double high = bracket.upper_at ? frame.position(*bracket.upper_at) : HUGE_VAL;
  if (std::isinf(low) && std::isinf(high)) return {frame.point(0)};
  if (std::isinf(low) || std::isinf(high)) {
    const double from = std::isinf(low) ? high : low;
    Frame::check_reach(from);
    const double stride = std::max(2 * span_of(probes, from), 1 / std::sqrt(methods.guess().typical_terms()));
    return {frame.point(std::isinf(low) ? from - stride : from + stride)};
  }
  Real middle = high - low > 0.25
                    ? frame.point((low + high) / 2)
                    : point_at_distance(bracket.lower_at, 1, bracket.log2_room_above(bracket.lower_at) - 1);
  auto knot = nearest_knot(middle, bracket, methods.support());
  if (knot) middle = Real(*knot, middle.precision());
  return {std::move(middle), std::nullopt, std::move(knot)};
}

std::optional<Integer> enclosing_cell(const Bracket& bracket, const Support& support) {
  const Rational& spacing = support.knot_spacing();
  if (spacing == 0 || !bracket.upper) return std::nullopt;
  const Integer index = floor_of(bracket.lower / spacing);
  return *bracket.upper <= spacing * (index + 1) ? std::optional(index) : std::nullopt;
}

}  // namespace paretosum::detail
