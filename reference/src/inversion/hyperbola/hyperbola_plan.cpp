#include "inversion/hyperbola/hyperbola_plan.hpp"

#include <array>
#include <limits>
#include <map>
#include <optional>

#include "inversion/hyperbola/sector_bounds.hpp"
#include "inversion/sizes.hpp"
#include "law/rationals.hpp"

namespace paretosum::detail::inversion {
namespace {

/// Past these, the table of powers costs more than the expansions save.
constexpr slong most_expansion_bits = 330;
constexpr slong most_expansion_nodes = 600;
constexpr double least_expansion_angle = 0.45;
/// Up to this mean, hyperbolas serve the lower tail too. Past it, lines do.
constexpr double most_small_count = 128;
constexpr std::array inner_angles{1.5, 1.4,  1.3,  1.2,  1.1,  1.0,  0.9,   0.75,
                                  0.6, 0.45, 0.33, 0.24, 0.17, 0.12, 0.085, 0.06};

/// The nats by which the rule's terms exceed the result, where F's bound does by `growth`.
double cancelled_nats(const Hyperbola::Shape& shape, double growth) {
  return growth + std::ldexp(shape.scale * (1 - std::sin(shape.angle)), shape.octaves);
}

/// The growth of a product of n transforms, at any scale.
double growth_of_few(double n, double scale, double angle) {
  // Near 0 each factor can grow like 1/s, from its size at the saddle of exp(s) / s^n.
  const double nearness = std::max(0.0, std::log(n / (scale * (1 - std::sin(angle)))) - 1);
  return n * (nearness - std::log(std::cos(half_turn / 4 + angle / 2)));
}

/// One shape for all scales, which then share a table of powers.
Hyperbola::Shape shape_for_few(double nats, double n, int octaves) {
  Hyperbola::Shape best{.nodes = std::numeric_limits<slong>::max()};
  // Without expansions the transform is the main cost, and it is cheaper near 0.
  const double scale = std::max({2.0, nats / (octaves == 2 ? 5 : 90), n / octaves});
  for (const double inner_angle : inner_angles) {
    const auto shape =
        Hyperbola::completed({.scale = scale, .inner_angle = inner_angle, .octaves = octaves}, nats,
                             [&](double angle) { return growth_of_few(n, scale, angle); });
    if (shape.nodes < best.nodes) best = shape;
  }
  return best;
}

/// Finds the cheapest shape for one scale, from the bounds that will prove it.
class ShapeSearch {
 public:
  struct Trial {
    Hyperbola::Shape shape{};
    /// On the contour itself.
    double growth = 0;
    double cost = std::numeric_limits<double>::infinity();
  };

  ShapeSearch(const StandardLaw& law, const Rational& shift, const HyperbolaScale& scale, int octaves,
              double nats, const Stop& stop)
      : law_(&law),
        bounder_(law, shift, scale.exponent, scale.most, stop),
        scale_(scale),
        octaves_(octaves),
        nats_(nats),
        shift_nats_(ldexp(Real(shift, bound_bits), scale.exponent + octaves).estimate()),
        is_small_(law.count.mean(bound_bits).estimate() <= most_small_count) {
    if (is_small_ && law.offset == 0) log_least_result_ = chernoff_bound();
  }

  Trial run() {
    if (const auto common = common_shape()) return *common;
    const Trial plain = best_scale(0);
    if (plain.growth < nats_ / 8) return plain;
    const Trial drifting = best_scale(0.5);
    return drifting.cost < plain.cost ? drifting : plain;
  }

 private:
  /// The shape of a fixed count a little above the mean, where that will do.
  std::optional<Trial> common_shape() {
    const double n = std::ceil(1.3 * law_->count.mean(bound_bits).estimate()) + 1;
    if (octaves_ > 2 || n > few_terms) return std::nullopt;
    const Hyperbola::Shape shape = shape_for_few(nats_, n, octaves_);
    for (const double angle : {shape.outer_angle, shape.inner_angle}) {
      if (growth(shape.scale, angle, 0) > growth_of_few(n, shape.scale, angle) + 2) return std::nullopt;
    }
    return Trial{shape, growth_of_few(n, shape.scale, shape.angle) / 2, 0};
  }

  /// On the log of the cdf at the least u.
  double chernoff_bound() {
    double least = 0;
    for (const int rate : {2, 8, 32, 128}) {
      const Real head = bounder_.parts().head(rate * power_of_two(-scale_.exponent), bounder_.precision());
      least = std::fmin(least, rate + bounder_.series().log_shape(0, head).estimate());
    }
    return least;
  }

  [[nodiscard]] double log_sum_of_terms(const SectorBounds& bounds) const {
    const CountSeries& series = bounder_.series();
    const Real whole = bounds.steady_head + bounds.edge;
    if (law_->count.dispersion() <= 0) return series.log_shape(0, whole).estimate();
    // A negative binomial's series may diverge, but only its first terms are used.
    double largest = -std::numeric_limits<double>::infinity();
    for (std::uint64_t j = 0; j <= scale_.most; j += std::max<std::uint64_t>(1, scale_.most / 8)) {
      const Real rest = law_->offset > 0 ? series.log_shape(j, Real::zero(whole.precision())) + log(whole) * j
                                         : log_knot_bound(series, bounds, j);
      if (!rest.is_finite()) return std::numeric_limits<double>::infinity();
      largest = std::max(largest, (log(series.ways(j)) + rest).estimate());
    }
    return largest;
  }

  double growth(double scale, double angle, double drift) {
    const SectorBounds bounds = bounder_.on(Hyperbola::sector(scale, angle), drift);
    double nats = log_sum_of_terms(bounds);
    if (std::isnan(nats)) return std::numeric_limits<double>::infinity();
    if (log_least_result_ < 0)
      nats = std::max(nats, log_knot_bound(bounder_.series(), bounds, 0).estimate() - log_least_result_);
    return std::max(nats + shift_nats_, 0.0);
  }

  Trial best_angle(double scale, double drift) {
    std::map<double, double> known;
    const auto at = [&](double angle) {
      const auto [place, is_new] = known.try_emplace(angle);
      // In coarse steps, so that scales often share a shape.
      if (is_new) place->second = 12 * std::ceil((growth(scale, angle, drift) - 2) / 12);
      return place->second;
    };
    Trial best;
    for (const double angle : inner_angles) {
      const auto shape = Hyperbola::completed(
          {.scale = scale, .inner_angle = angle, .octaves = octaves_, .drift = drift}, nats_, at);
      if (shape.angle == 0) continue;
      const double cost =
          static_cast<double>(shape.nodes) * (2 * nats_ + cancelled_nats(shape, at(shape.angle)));
      if (cost > 1.1 * best.cost) break;
      if (cost < best.cost) best = {shape, at(shape.angle), cost};
    }
    return best;
  }

  Trial best_scale(double drift) {
    Trial best;
    for (int doublings = 0; doublings < 10; ++doublings) {
      const Trial trial =
          best_angle(std::ldexp(std::max(2.0, std::ldexp(nats_ / 2, -octaves_)), doublings), drift);
      if (trial.cost > best.cost) break;
      best = trial;
    }
    return best;
  }

  const StandardLaw* law_;
  SectorBounder bounder_;
  HyperbolaScale scale_;
  int octaves_;
  double nats_, shift_nats_;
  bool is_small_;
  double log_least_result_ = 0;
};

}  // namespace

int hyperbola_octaves(const StandardLaw& law, slong level) {
  return law.offset == 0 && level <= most_expansion_bits ? 2 : 4;
}

HyperbolaPlan plan_hyperbola(const StandardLaw& law, const Rational& shift, const HyperbolaScale& scale,
                             slong level, const Stop& stop) {
  const double nats = static_cast<double>(level) * nats_per_bit + 4;
  const int octaves = hyperbola_octaves(law, level);
  ShapeSearch::Trial trial;
  if (law.count.is_fixed() && law.count.n() <= few_terms) {
    trial.shape = shape_for_few(nats, static_cast<double>(law.count.n()), octaves);
  } else {
    trial = ShapeSearch(law, shift, scale, octaves, nats, stop).run();
    if (!std::isfinite(trial.cost)) return {.shape = {.nodes = std::numeric_limits<int>::max()}};
  }
  const Hyperbola::Shape& shape = trial.shape;
  const slong guard = count_guard_bits(law.count) + (law.offset > 0 ? whole_bits(log2_of(scale.most)) : 0);
  const slong bits = level + whole_bits(trial.growth / nats_per_bit);
  const bool expands = octaves == 2 && shape.drift == 0 && shape.nodes <= most_expansion_nodes &&
                       shape.angle >= least_expansion_angle;
  return {shape, level + whole_bits(cancelled_nats(shape, trial.growth) / nats_per_bit) + guard + 6,
          bits + guard + 12, expands ? bits : 0};
}

}  // namespace paretosum::detail::inversion
