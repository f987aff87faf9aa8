#include "evaluate/proposals.hpp"

#include <algorithm>
#include <cmath>

#include "evaluate/interpolation.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

/// A step in position that a double still resolves well.
double least_stride(double position) { return 0x1p-36 * (16 + std::abs(position)); }

Integer cell_index(const Rational& t, const StandardLaw& law) {
  return t.get_num() * law.cell_width.get_den() / (t.get_den() * law.cell_width.get_num());
}

/// The knot inside the bracket that is nearest to t, if there is one.
std::optional<Rational> nearest_knot(const Rational& t, const Bracket& bracket, const StandardLaw& law) {
  const Integer nearest = cell_index(t + law.cell_width / 2, law);
  for (const int shift : {0, 1, -1}) {
    Rational knot = law.cell_width * (nearest + shift);
    if (bracket.holds(knot)) return knot;
  }
  return std::nullopt;
}

/// The distance in position that the probes cover.
double span_of(const std::vector<Probe>& probes, double from) {
  double span = 0;
  for (const Probe& probe : probes) {
    if (std::isfinite(probe.position)) span = std::max(span, std::abs(probe.position - from));
  }
  return span;
}

}  // namespace

std::optional<Proposal> propose_locally(const std::vector<Probe>& probes) {
  constexpr std::size_t most_nodes = 5;
  const Probe& best = probes.front();
  if (best.log2_error > -12) return std::nullopt;
  slong precision = 0;
  for (const Probe& probe : probes) precision = std::max(precision, probe.residual.precision());
  // A probe on the frame's edge has no position, so measure from the next.
  const double centre =
      std::isfinite(best.position) || probes.size() < 2 ? best.position : probes[1].position;
  std::vector<InterpolationNode> nodes{{Real::zero(precision), best.residual}};
  nodes.reserve(most_nodes);
  for (std::size_t i = 1; i < probes.size() && nodes.size() < most_nodes; ++i) {
    if (probes[i].log2_error > -1 || !(std::abs(probes[i].position - centre) < 0.5)) continue;
    nodes.push_back({Real(probes[i].query.t - best.query.t, precision), probes[i].residual});
  }
  const auto root = interpolate_root(nodes);
  if (!root || !(std::abs(root->x.log2_estimate()) < 2 * Frame::max_log2)) return std::nullopt;
  return Proposal{best.query.t + midpoint_rational(root->x), root->log2_slope};
}

std::optional<Proposal> propose_globally(const std::vector<Probe>& probes, const Frame& frame,
                                         const Level& level, const Guess& guess) {
  constexpr std::size_t most_nodes = 4;
  const Probe* best = nullptr;
  std::vector<InterpolationNode> nodes;
  nodes.reserve(most_nodes);
  for (const Probe& probe : probes) {
    if (!std::isfinite(probe.position) || !std::isfinite(probe.logit_error) || nodes.size() == most_nodes)
      continue;
    if (best == nullptr) best = &probe;
    nodes.push_back({Real(probe.position - best->position, 53), Real(probe.logit_error, 53)});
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

Proposal propose_safely(const std::vector<Probe>& probes, const Frame& frame, const Bracket& bracket,
                        const StandardLaw& law) {
  const double low = frame.position(bracket.lower);
  const double high = bracket.upper ? frame.position(*bracket.upper) : HUGE_VAL;
  if (std::isinf(low) && std::isinf(high)) return {frame.point(0)};
  if (std::isinf(low) || std::isinf(high)) {
    const double from = std::isinf(low) ? high : low;
    const double stride = std::max(2 * span_of(probes, from), 1 / std::sqrt(static_cast<double>(law.n)));
    return {frame.point(std::isinf(low) ? from - stride : from + stride)};
  }
  const Rational middle =
      high - low > 0.25 ? frame.point((low + high) / 2)
                        : bracket.lower + dyadic_of_size(rough_log2(*bracket.upper - bracket.lower) - 1);
  return {law.is_bounded() ? nearest_knot(middle, bracket, law).value_or(middle) : middle};
}

std::optional<Frame> enclosing_cell(const Bracket& bracket, const StandardLaw& law) {
  if (!law.is_bounded() || !bracket.upper) return std::nullopt;
  const Rational start = law.cell_width * cell_index(bracket.lower, law);
  const Rational end = start + law.cell_width;
  return *bracket.upper <= end ? std::optional(Frame(start, end)) : std::nullopt;
}

}  // namespace paretosum::detail
