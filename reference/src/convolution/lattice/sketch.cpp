#include "convolution/lattice/sketch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <tuple>
#include <utility>

#include "law/rationals.hpp"

namespace paretosum::detail::lattice {
namespace {

/// Half of Gauss and Legendre's rule of order 10.
constexpr std::array<std::pair<double, double>, 5> half_rule{{{0.14887433898163121, 0.29552422471475287},
                                                              {0.43339539412924719, 0.26926671930999636},
                                                              {0.67940956829902441, 0.21908636251598204},
                                                              {0.86506336668898451, 0.14945134915058059},
                                                              {0.97390652851717172, 0.06667134430868814}}};
/// What weighs exp(-this) of the whole is left out.
constexpr double negligible_nats = 900;

double log_of(const Real& x) { return x.log2_estimate() * std::numbers::ln2; }

}  // namespace

double log_sum(double a, double b) {
  const double larger = std::max(a, b);
  return std::isinf(larger) ? larger : larger + std::log1p(std::exp(-std::abs(a - b)));
}

double TermSketch::cancelled(double frequency) const {
  // The boxes of (A1) miss about a tenth of the mass, and of its depth.
  constexpr double fit = 0.9;
  double total = 0;
  for (const Node& node : nodes) {
    const double turn = fit * frequency * node.depth, square = std::min(turn * turn / 12, 1e30);
    total += node.weight * (square < 1e-5 ? 1.5 * square : 1 - 1 / ((1 + square) * std::sqrt(1 + square)));
  }
  return fit * total;
}

std::pair<double, double> TermSketch::extent(double least_log_weight) const {
  double first = infinity, last = -infinity, room = 0;
  for (const Node& node : nodes) {
    if (node.log_weight < least_log_weight) continue;
    first = std::min(first, node.place);
    last = std::max(last, node.place);
    room += node.width;
  }
  return {std::max(0.0, last - first), room};
}

Sketch::Sketch(const StandardLaw& law, const Rational& t_given)
    : alpha(Real(law.term.alpha, 64_bits).estimate()),
      dispersion(law.count.dispersion()),
      size(Real(law.count.size(), 64_bits).estimate()),
      is_censored_(law.term.model == Model::censored),
      rate_(law.count.rate(64).estimate()),
      log_spread_(dispersion < 0 && rate_ < 0.5 ? std::log1p(-rate_) : log_of(law.count.spread(64))) {
  const Rational top = law.offset + law.term.cell_width;
  unit_exponent_ = static_cast<int>(rough_log2(law.term.is_bounded() ? std::min(t_given, top) : t_given));
  unit_ = power_of_two(unit_exponent_);
  log_unit = unit_exponent_ * std::numbers::ln2;
  log_height_ = log(term_density(law.term, 0, 128) * Real(unit_, 128_bits)).estimate();
  offset = in_units(law.offset);
  if (law.term.is_bounded()) end = in_units(law.term.cell_width);
  t = point = in_units(t_given);
  mean_count = size * rate_;
  if (const auto highest = law.top(); highest && 2 * t_given > *highest) {
    anchor = in_units(top);
    point = in_units(t_given - *highest);
  }
}

bool Sketch::is_usable() const {
  return std::abs(alpha) < 1e9 && t < 1e18 && std::abs(point) > 1e-120 && end > 1e-18 && mean_count > 1e-3 &&
         mean_count < 1e14 && (dispersion >= 0 || size >= 3) && size > 1e-30 && size < 1e18;
}

Rational Sketch::length(double units) const {
  if (!std::isfinite(units)) Work::refuse();
  return unit_ * Rational(units);
}

double Sketch::in_units(const Rational& z) const {
  return ldexp(Real(z, 64_bits), -unit_exponent_).estimate();
}

Range Sketch::below(double cut) const {
  return {0, std::min(cut, end), is_censored_ && cut >= end && end < infinity};
}

double Sketch::log_one_plus(double z) const {
  const double standard = std::ldexp(z, unit_exponent_);
  return std::isinf(standard) ? std::log(z) + log_unit : std::log1p(standard);
}

double Sketch::log_density(double z) const { return log_height_ - (alpha + 1) * log_one_plus(z); }

double Sketch::where_tail_is(double log_probability) const {
  const double log_point =
      std::max(1e-300, (log_height_ - log_unit - std::log(alpha) - log_probability) / alpha);
  return std::exp(log_point + std::log(-std::expm1(-log_point)) - log_unit);
}

double Sketch::gentle_width(double z, double tilt) const {
  return 1 / (std::abs(tilt) + std::max(1.0, std::abs(alpha + 1)) / (std::ldexp(1.0, -unit_exponent_) + z));
}

std::vector<TermSketch::Node> Sketch::nodes(double tilt, const Range& range) const {
  const double gamma = alpha + 1, one = std::ldexp(1.0, -unit_exponent_);
  const double reach = tilt < 0 ? (negligible_nats + 8 * std::max(0.0, -gamma)) / -tilt : infinity;
  const double length = std::min(range.to - range.from, reach), to = range.from + length;
  const double turn = gamma * tilt > 0 ? std::clamp(gamma / tilt - one, range.from, to)
                                       : (gamma > 0 || tilt < 0 ? to : range.from);
  // A place is given by its distance from either end, so that it is accurate near both.
  const auto node_at = [&](double distance, bool from_start, double width) {
    const double z = from_start ? range.from + distance : to - distance;
    const double above = from_start ? distance : length - distance,
                 under = from_start ? length - distance : distance;
    const double place = anchor > 0 ? -(under + (end - to)) : offset + z;
    const double depth = gamma < 0 && tilt < 0            ? (turn == to ? under : std::abs(z - turn))
                         : z <= turn && turn > range.from ? above
                                                          : under;
    return TermSketch::Node{place, depth, width, log_density(z) + tilt * place + std::log(width), 0};
  };

  std::vector<TermSketch::Node> result;
  const double finest = 1e-22 * std::min(length, 1 / std::abs(tilt));
  double start = 0, first_width = std::min(gentle_width(range.from, tilt), length / 2);
  if (first_width < finest && range.from == 0) {
    const double span = log_one_plus(start = first_width = finest);
    const double log_integral =
        alpha == 0
            ? std::log(span)
            : std::max(0.0, -alpha * span) + std::log(-std::expm1(-std::abs(alpha) * span) / std::abs(alpha));
    result.push_back(node_at(0, true, finest));
    result.back().log_weight = log_height_ - log_unit + log_integral + tilt * result.back().place;
  }
  const double last_width = std::min(gentle_width(to, tilt), length / 2);
  const double floor =
      std::max({node_at(start, true, first_width).log_weight, node_at(0, false, last_width).log_weight,
                result.empty() ? -infinity : result[0].log_weight}) -
      negligible_nats;
  for (const bool from_start : {true, false}) {
    double near = from_start ? start : 0, far = near + (from_start ? first_width : last_width);
    while (near < length / 2 && far > 0) {
      const double half = (std::min(far, length / 2) - near) / 2;
      if (node_at(near, from_start, half).log_weight > floor || gamma < 0) {
        for (const auto& [place, weight] : half_rule) {
          result.push_back(node_at(near + half * (1 - place), from_start, half * weight));
          result.push_back(node_at(near + half * (1 + place), from_start, half * weight));
        }
      }
      near = std::exchange(far, 2 * far);
    }
  }
  if (range.has_atom && length < reach) {
    const double place = anchor > 0 ? 0 : offset + end;
    result.push_back({place, 0, 0, tilt * place - alpha * log_one_plus(end), 0});
  }
  return result;
}

TermSketch Sketch::term(double tilt, const Range& range) const {
  TermSketch result{.tilt = tilt, .log_mass = infinity};
  if (range.to > 1e30 && !(tilt < -1e-100)) return result;
  result.nodes = nodes(tilt, range);
  double largest = -infinity, total = 0;
  for (const auto& node : result.nodes) largest = std::max(largest, node.log_weight);
  for (auto& node : result.nodes) total += node.weight = std::exp(node.log_weight - largest);
  result.log_mass = largest + std::log(total);
  for (auto& node : result.nodes) {
    node.log_weight -= result.log_mass;
    result.mean += (node.weight /= total) * node.place;
  }
  result.log_peak = log_density(range.from) + tilt * (offset + range.from - anchor) - result.log_mass;
  for (const auto& node : result.nodes) {
    result.variance += node.weight * (node.place - result.mean) * (node.place - result.mean);
    if (node.depth > 0 && node.log_weight > -50)
      result.log_peak = std::max(result.log_peak, node.log_weight - std::log(node.width));
  }
  return result;
}

SumSketch Sketch::count(double tilt, double log_mass) const {
  if (!(log_mass < infinity)) return {};
  double log_total = rate_ * std::expm1(log_mass), tilted_rate = rate_ * std::exp(log_mass);
  if (dispersion < 0) {
    const double log_base = log_sum(log_spread_ - tilt * anchor, std::log(rate_) + log_mass);
    tilted_rate = std::exp(std::log(rate_) + log_mass - log_base);
    log_total = size * log_base;
  } else if (dispersion > 0) {
    if (!(log_total < 1)) return {};
    tilted_rate /= 1 - log_total;
    log_total = -size * std::log1p(-log_total);
  }
  return {.level = log_total - tilt * point, .terms = size * tilted_rate, .rate = tilted_rate};
}

SumSketch Sketch::sum(const TermSketch& term) const {
  SumSketch result = count(term.tilt, term.log_mass);
  if (!(result.level < infinity)) return {};
  const double spread =
      dispersion >= 0
          ? 1 + dispersion * result.rate
          : 1 / (1 + std::exp(std::log(rate_) + term.log_mass + term.tilt * anchor - log_spread_));
  const double mean = term.mean + anchor;
  result.excess = result.terms * term.mean - size * spread * anchor - point;
  result.deviation = std::sqrt(result.terms * (term.variance + spread * mean * mean));
  return result;
}

double Sketch::saddle(const Range& range, double enough) const {
  const SumSketch plain = sum(term(0, range));
  if (enough == -infinity && std::abs(plain.excess) < plain.deviation / 5) return 0;
  const double sign = plain.excess > 0 ? -1 : 1;
  // Newton's method on log |tilt|, with growing strides until there is a bracket.
  double low = -infinity, high = infinity, stride = 1, last_step = infinity;
  double at = -std::log(std::isfinite(plain.deviation) && plain.deviation > 1e-8 ? plain.deviation : 1);
  double best = 0, best_level = plain.level;
  for (int round = 0; round < 100 && std::abs(at) < 330 && high - low > 1e-13; ++round) {
    const double tilt = sign * std::exp(at);
    const SumSketch here = sum(term(tilt, range));
    const double near = here.deviation * std::min(1.0, std::abs(tilt) * here.deviation) / 5;
    if (here.level < enough || (std::abs(here.excess) < near && near < infinity)) return tilt;
    if (here.level < best_level) std::tie(best, best_level) = std::pair(tilt, here.level);
    const bool is_too_far = !(here.level < infinity) || sign * here.excess > 0;
    (is_too_far ? high : low) = at;
    double step = -here.excess / (tilt * here.deviation * here.deviation);
    if (std::isinf(high - low)) {
      if (!(std::abs(step) < std::min(0.4, last_step / 4)))
        step = (is_too_far ? -1 : 1) * std::exchange(stride, std::min(1.6 * stride, 40.0));
    } else if (!(at + step > low && at + step < high && std::abs(step) < last_step / 2)) {
      step = (low + high) / 2 - at;
    }
    last_step = std::abs(step);
    at += step;
  }
  return best;
}

}  // namespace paretosum::detail::lattice
