#include "convolution/lattice/goal.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "convolution/lattice/spreader.hpp"

namespace paretosum::detail::lattice {
namespace {

using std::numbers::ln2;

/// For the several bounds, and for what the estimates miss.
constexpr double spare_nats = 8;

/// The saddle-point approximation of the density, or of its integrals over the tail.
double log_tail(const Sketch& sketch, const Range& range, double tilt, int order) {
  const SumSketch sum = sketch.sum(sketch.term(tilt, range));
  return sum.level + (order - 1) * std::log(sum.deviation) -
         order * std::log(1 + std::abs(tilt) * sum.deviation) - 1;
}

/// What one term contributes by exceeding `gap`.
double log_one_jump(const Goal& goal, const Rational& gap) {
  const Term& term = goal.law->term;
  if (gap <= 0 || (term.is_bounded() && gap >= term.cell_width)) return -infinity;
  constexpr slong precision = 384;
  Real value = goal.order == 0 ? term_density(term, gap, precision) : term_sf(term, gap, precision);
  if (goal.order == 2)
    value = upper_mean(*goal.law, gap, precision) - value * Real(Rational(gap + goal.law->offset), precision);
  return value.log2_estimate() * ln2 + (1 - goal.order) * goal.sketch.log_unit +
         std::log(goal.sketch.mean_count);
}

/// Right of the mean, the value comes from many terms, or from one.
double log_right_value(const Goal& goal, const SumSketch& plain) {
  const Sketch& sketch = goal.sketch;
  const double largest = sketch.alpha > 0 ? sketch.where_tail_is(-std::log(sketch.mean_count)) : infinity;
  const double gap = -plain.excess;
  const Range small =
      sketch.below(gap >= sketch.end ? infinity : std::min(sketch.t, std::max(gap / 4, largest)));
  const double many = log_tail(sketch, small, sketch.saddle(small), goal.order);
  if (gap >= sketch.end) return many;
  const double least_gap = std::min(sketch.t, std::max(largest, sketch.sum(sketch.term(0, small)).deviation));
  const double mean = plain.terms * (sketch.term(0, sketch.below(sketch.t)).mean + sketch.anchor);
  const double one =
      log_one_jump(goal, gap > least_gap ? *goal.t - sketch.length(mean) : sketch.length(least_gap));
  return std::max(many, goal.order == 0 ? one + plain.level : goal.order == 1 ? std::min(one, 0.0) : one);
}

/// The seconds to spread a density that fills `cells` cells.
double spreading_seconds(double cells, double stencil, double bits, double precision) {
  const auto order = static_cast<double>(usual_order(bits));
  return cells * (order + 8) * density_seconds(precision) + order * product_seconds(cells + stencil, bits);
}

}  // namespace

Goal::Goal(const StandardLaw& given_law, Primitive given_primitive, const Rational& given_t, slong given_bits)
    : law(&given_law),
      primitive(given_primitive),
      t(&given_t),
      bits(given_bits),
      order(order_of(primitive)),
      sketch(given_law, given_t) {
  if (!sketch.is_usable()) return;
  const Range own = sketch.below(sketch.t);
  const SumSketch plain = sketch.sum(sketch.term(0, own));
  if (!std::isfinite(plain.excess)) return;
  double value = 0;
  if (plain.excess <= 0) {
    value = primitive == Primitive::cdf ? plain.level - 1 : log_right_value(*this, plain);
  } else {
    left_saddle = sketch.saddle(own);
    if (primitive == Primitive::sf) {
      value = -1;
    } else if (primitive == Primitive::stoploss) {
      value = std::max(std::log(std::max(plain.excess, plain.deviation / 3)), log_one_jump(*this, given_t));
    } else {
      value = log_tail(sketch, own, left_saddle, order);
    }
  }
  if (std::abs(value) < 1e17) target = value - static_cast<double>(bits) * ln2 - spare_nats;
}

slong Goal::precision(double nats, double tilt) const {
  const double exponents = std::abs(tilt) * (sketch.t + sketch.anchor) + (2 + sketch.mean_count) *
                                                                             (2 + std::abs(sketch.alpha)) *
                                                                             (2 + std::abs(sketch.log_unit));
  return std::lround(std::max(nats / ln2, static_cast<double>(bits)) + std::log2(exponents)) + 32;
}

Plan lattice_plan(const Goal& goal, const TermSketch& term, const TermSketch* big, const Passband& band,
                  double nats) {
  const Sketch& sketch = goal.sketch;
  const SumSketch sum = sketch.sum(term);
  const double cutoff = band.passed + band.fall, top = sketch.offset + sketch.end;
  const double half_period = std::ceil(3 * (cutoff + band.fall) / cutoff);
  double step = std::numbers::pi / (half_period * cutoff);
  if (!(step > 1e-140 && step < 1e30 && nats < 1e5 && sum.terms < 1e15 && term.tilt != 0)) return {};
  // The ends of a term are best on nodes.
  const double steps_to_top = top > 8 * step && top < 1e30 ? std::ceil(top / step) : 0;
  if (steps_to_top > 0) step = top / steps_to_top;

  Plan plan{
      .order = goal.order, .bits = std::lround(nats / ln2), .precision = goal.precision(nats, term.tilt)};
  const double terms = std::max(2.0, sketch.dispersion < 0 ? sketch.size : std::max(sum.terms, sum.rate));
  const auto bits = static_cast<double>(plan.bits), precision = static_cast<double>(plan.precision);
  const double term_bits = bits + std::log2(terms),
               stencil = 2 * stencil_radius((cutoff + band.fall) * step, term_bits);
  const double mean = term.mean + sketch.anchor;
  const double stages = sketch.dispersion > 0 ? std::max(1.0, std::ceil(std::log2(1 + sum.rate))) : 0;
  const double exponential = stages > 0 ? nats * sum.rate * mean / step : 0;
  const double bell = 2 * std::sqrt(2 * nats) * sum.deviation / step;

  // The small part of a split plan ends at the cut.
  auto [span, room] = term.extent(-term_bits * ln2);
  if (big != nullptr) {
    const double some = std::min(0.0, std::log(terms) + big->log_mass - term.log_mass);
    const double cut = big->nodes.front().place;
    const auto [big_span, big_room] =
        big->extent(-nats - std::log(terms) + some + term.log_mass - big->log_mass);
    span = std::min(span, cut) + big_span;
    room = std::min(room, cut) + big_room;
  }
  const double base = span / step + 1.5 * stencil, length = base + std::max(bell, exponential);
  double products = sketch.dispersion == 0 ? 20 * product_seconds(2 * base, term_bits) : 0;
  for (int stage = 0; stage < stages; ++stage)
    products += 90 * product_seconds(2 * (base + 2 * stencil + std::ldexp(exponential, -stage)), term_bits);
  for (int level = 0; level < std::log2(stages > 0 ? sketch.size : terms); ++level)
    products += 1.2 * product_seconds(2 * (base + std::max(exponential, bell * std::exp2(-level / 2.0))),
                                      bits + level);
  const double tail = goal.order > 0 ? nats / (std::abs(term.tilt) * step) : 0;
  plan.seconds = (big != nullptr ? 2 : 1) * products + goal.order * product_seconds(length + tail, bits) +
                 spreading_seconds((room / step) + tail, stencil, term_bits, precision) +
                 (4000 + 0.15 * stencil * term_bits) * density_seconds(precision);
  plan.bytes = (room / step + tail) * static_cast<double>(usual_order(term_bits)) * (200 + term_bits / 2) +
               (length + tail) * term_bits * (stages > 0 ? 12 : 6) + stencil * term_bits * term_bits / 50;
  plan.seconds_per_point = 0.15 * (length + tail + 400) * density_seconds(bits);
  if (!(plan.seconds < 1e4 && std::abs(sketch.point) / step < 1e17)) return {};

  plan.tilt = sketch.rate(term.tilt);
  const Rational exact_top = goal.law->offset + goal.law->term.cell_width;
  const double depth = std::sqrt(2 * band.nats);
  plan.kernel = {steps_to_top > 0 ? Rational(exact_top / Rational(steps_to_top)) : sketch.length(step),
                 std::lround(half_period), sketch.length(depth / band.fall), depth};
  double drift = 0;
  for (const auto& node : term.nodes) {
    if (node.depth < step / 2) drift += node.weight * std::remainder(node.place, step);
  }
  if (sketch.dispersion < 0) drift = sum.rate * drift + (1 - sum.rate) * std::remainder(-sketch.anchor, step);
  plan.centre = sketch.length(drift) + (sketch.anchor > 0 ? exact_top : Rational(0));
  return plan;
}

}  // namespace paretosum::detail::lattice
