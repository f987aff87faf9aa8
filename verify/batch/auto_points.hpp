#pragma once

#include <span>
#include <vector>

#include "paretosum/evaluator.hpp"
#include "paretosum/quantities.hpp"

/// The `auto` points. They come from exact arithmetic and correctly rounded values alone, so they are the
/// same for every method and on every machine.
namespace paretosum::batch {

/// A quantile that places a point.
struct Probe {
  Quantity quantity = Quantity::quantile;
  Rational probability{};

  friend bool operator==(const Probe&, const Probe&) = default;
};

/// The significant digits to which a probe is rounded.
inline constexpr int probe_digits = 15;

inline bool takes_probability(Quantity quantity) {
  return info(quantity).argument == QuantityInfo::Argument::probability;
}
/// Whether x is a value of the sum.
inline bool takes_amount(Quantity quantity) {
  return info(quantity).argument == QuantityInfo::Argument::point;
}

/// The quantiles that auto_points needs for the quantities that take an amount.
std::vector<Probe> auto_probes(const Law& law);

/// Ascending and distinct. `probed` holds the rounded values of auto_probes(law), and is read only where the
/// quantity takes an amount. With Inputs::binary64, each point is a finite double. A moment has the
/// one point 0, which it ignores.
std::vector<Rational> auto_points(const Law& law, Quantity quantity, Inputs inputs,
                                  std::span<const Number> probed);

/// The binary64 points, with the probes evaluated here. Throws NotCertified.
std::vector<double> auto_points(const Evaluator& evaluator, Quantity quantity, int threads = 1,
                                const Stop& stop = {});

}  // namespace paretosum::batch
