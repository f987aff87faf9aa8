#include "report/plot/curve.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "batch/parallel.hpp"
#include "crosscheck/enclosures.hpp"
#include "law/masses.hpp"

namespace paretosum::report {
namespace {

constexpr long curve_bits = 24;
constexpr int first_chords = 48, refinements = 7;
/// As a share of the chart's height, and in decades on a log axis.
constexpr double chord_tolerance = 6e-4, log_chord_tolerance = 8e-3;
/// Lower than any chart shows, unless it is asked to.
constexpr double negligible_decades = 40;

class Tracer {
 public:
  Tracer(const CurveFunction& function, const TraceSettings& settings)
      : function_(function), law_(function.evaluator.law()), settings_(settings), window_(settings.window) {
    // From here on x is the law's own.
    window_.from -= function.shift;
    window_.to -= function.shift;
    window_.origin -= function.shift;
    scale_ = law_.beta() / std::max<Rational>(1, abs(law_.alpha()));
    if (law_.is_bounded())
      scale_ = std::min<Rational>(scale_, law_.largest_term().rational() - law_.least_term());
  }

  Curve trace() {
    function_.evaluator.expect_points(4 * first_chords);
    evaluate(first_points());
    std::vector<std::pair<Rational, Rational>> chords;
    for (auto at = values_.begin(); at != values_.end() && std::next(at) != values_.end(); ++at) {
      if (!left_of_jumps_.contains(at->first)) chords.emplace_back(at->first, std::next(at)->first);
    }
    for (int round = 0; round < refinements; ++round) chords = split_crooked(chords);
    return curve();
  }

 private:
  [[nodiscard]] std::set<Rational> jump_points() const {
    const std::vector<Rational> knots = visible_knots(law_, window_);
    std::set<Rational> jumps(knots.begin(), knots.end());
    jumps.insert({law_.lower_end(), law_.least_term()});
    if (const auto most = law_.count().most(); law_.is_bounded() && most > 0U)
      jumps.insert({law_.knot(*most - 1), law_.knot(*most)});
    std::erase_if(jumps, [this](const Rational& x) {
      return function_.quantity == Quantity::pdf ? !detail::density_jump(law_, x, curve_bits)
                                                 : !law_.has_atom_at(x);
    });
    return jumps;
  }

  std::vector<Rational> first_points() {
    std::set<Rational> points;
    for (const Rational& x : window_.even_points(first_chords)) points.insert(x);
    for (const Rational& knot : visible_knots(law_, window_)) {
      points.insert(knot);
      // A peak as narrow as one term may follow a knot, however wide the cell.
      const Rational chord = window_.between(knot, window_.to, 1.0 / first_chords) - knot;
      int count = 0;
      for (Rational step = scale_ / 2; step < chord && count < 24; step *= 3, ++count)
        points.insert(knot + step);
    }
    const Rational hair = std::min<Rational>(scale_, window_.to - window_.from) >> 20U;
    std::erase_if(points,
                  [&](const Rational& x) { return x < law_.lower_end() || Number(x) > law_.upper_end(); });
    for (const Rational& jump : jump_points()) {
      if (!window_.holds(jump)) continue;
      points.erase(points.lower_bound(jump - hair), points.lower_bound(jump));
      points.insert({jump - hair, jump});
      left_of_jumps_.insert(jump - hair);
    }
    return {points.begin(), points.end()};
  }

  void evaluate(const std::vector<Rational>& points) {
    std::vector<double> values(points.size());
    batch::parallel_for(points.size(), settings_.threads, [&](std::uint64_t i) {
      settings_.stop.check();
      values[i] = function_.weight *
                  crosscheck::estimate(function_.evaluator.enclose(function_.quantity, points[i], curve_bits,
                                                                   settings_.method, settings_.stop));
    });
    for (std::size_t i = 0; i < points.size(); ++i) {
      values_.emplace(points[i], values[i]);
      peak_ = std::max(peak_, values[i]);
    }
  }

  [[nodiscard]] bool is_crooked(double left, double middle, double right) const {
    const double height = std::max(peak_, settings_.height);
    if (!settings_.log_y) return std::abs(middle - (left + right) / 2) > chord_tolerance * height;
    if (std::max({left, middle, right}) <= height * std::pow(10, -negligible_decades)) return false;
    if (left == 0 || right == 0) return true;
    return std::abs(std::log10(middle) - (std::log10(left) + std::log10(right)) / 2) > log_chord_tolerance;
  }

  /// Halves each chord, and returns the halves of those that strayed.
  std::vector<std::pair<Rational, Rational>> split_crooked(
      const std::vector<std::pair<Rational, Rational>>& chords) {
    std::vector<Rational> middles;
    middles.reserve(chords.size());
    for (const auto& [left, right] : chords) middles.push_back(window_.between(left, right, 0.5));
    evaluate(middles);
    std::vector<std::pair<Rational, Rational>> halves;
    for (std::size_t i = 0; i < chords.size(); ++i) {
      const auto& [left, right] = chords[i];
      if (!is_crooked(values_.at(left), values_.at(middles[i]), values_.at(right))) continue;
      halves.emplace_back(left, middles[i]);
      halves.emplace_back(middles[i], right);
    }
    return halves;
  }

  [[nodiscard]] Curve curve() const {
    constexpr Point pen_up{NAN, NAN};
    Curve curve;
    for (auto at = values_.begin(); at != values_.end(); ++at) {
      if (!left_of_jumps_.contains(at->first)) {
        curve.line.push_back({window_.coordinate(at->first), at->second});
        continue;
      }
      const auto& [jump, after] = *std::next(at);
      const double x = window_.coordinate(jump);
      curve.line.insert(curve.line.end(), {{x, at->second}, pen_up});
      curve.jumps.insert(curve.jumps.end(), {{x, at->second}, {x, after}, pen_up});
    }
    return curve;
  }

  const CurveFunction& function_;
  const Law& law_;
  const TraceSettings& settings_;
  Window window_;
  /// The width over which one term's density changes.
  Rational scale_;
  std::map<Rational, double> values_;
  /// Points a hair to the left of a jump, which stand for the limit from the left.
  std::set<Rational> left_of_jumps_;
  double peak_ = 0;
};

}  // namespace

Curve trace(const CurveFunction& function, const TraceSettings& settings) {
  return Tracer(function, settings).trace();
}

}  // namespace paretosum::report
