#include "report/plot/histogram.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "crosscheck/sampling/sampler.hpp"

namespace paretosum::report {
namespace {

/// Bars start at knots where those are few, so that no bar straddles a jump.
std::vector<Rational> bar_edges(const Law& law, const Window& whole, int count) {
  Window window = whole;
  window.from = std::max(whole.from, law.lower_end());
  if (law.upper_end() < Number(whole.to)) window.to = law.upper_end().rational();
  if (window.from >= window.to) return {};
  const std::vector<Rational> knots = visible_knots(law, window);
  if (knots.size() > 1) count -= count % static_cast<int>(std::min<std::size_t>(knots.size() - 1, count));
  std::vector<Rational> edges = window.even_points(count);
  for (const Rational& knot : knots) {
    const auto above = std::lower_bound(edges.begin() + 1, edges.end(), knot);
    const auto nearest = *above - knot < knot - *(above - 1) ? above : above - 1;
    if (nearest != edges.begin() && nearest + 1 != edges.end()) *nearest = knot;
  }
  return edges;
}

}  // namespace

Series simulated_series(const Law& law, const PlotRequest& request, const Window& window) {
  constexpr std::uint64_t fewest_sums = 100;
  const crosscheck::MonteCarloSettings& settings = request.simulation;
  const std::uint64_t affordable = crosscheck::affordable_sums(law.count(), settings.most_terms);
  const crosscheck::Sample sample{std::min(settings.samples, affordable), settings.seed, settings.threads,
                                  settings.stop};
  const auto size = static_cast<double>(sample.size);
  const bool bars = request.quantity == Quantity::pdf;
  const std::vector<Rational> edges =
      bar_edges(law, window, bars ? std::clamp(static_cast<int>(std::cbrt(size)), 10, 60) : 40);
  const crosscheck::Sampler sampler(law);
  if (affordable < fewest_sums) throw InputError("--histogram: these sums have too many terms to simulate");
  if (!sampler.is_usable() ||
      !std::all_of(edges.begin(), edges.end(), [&](const Rational& x) { return sampler.resolves(x); })) {
    throw InputError("--histogram: this law or range is too extreme for a sampler in doubles");
  }
  Series series{fmt::format("Monte Carlo, {} sums", sample.size), bars ? Mark::area : Mark::dots};
  if (edges.empty()) return series;
  crosscheck::Tally tally = sampler.tally(sample, edges);
  for (std::size_t i = 0; bars && i < edges.size(); ++i) tally.at_most[i] += tally.at_atoms_above(edges[i]);
  if (!bars && Number(edges.back()) == law.upper_end()) tally.at_most.back() -= tally.at_atom[edges.back()];
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const double left = window.coordinate(edges[i - 1]), right = window.coordinate(edges[i]);
    if (bars) {
      const double density =
          static_cast<double>(tally.at_most[i] - tally.at_most[i - 1]) / size / (right - left);
      const double gap = (right - left) / 20, start = left + gap, end = right - gap;
      series.points.insert(series.points.end(), {{start, 0}, {start, density}, {end, density}, {end, 0}});
    } else {
      const std::uint64_t count =
          request.quantity == Quantity::cdf ? tally.at_most[i] : sample.size - tally.at_most[i];
      series.points.push_back({right, static_cast<double>(count) / size});
    }
  }
  return series;
}

}  // namespace paretosum::report
