#pragma once

#include <vector>

#include "convolution/lattice/work.hpp"
#include "law/standard_law.hpp"

/// Tilted laws in doubles, for plans. Nothing here bounds anything.
namespace paretosum::detail::lattice {

/// The terms with from <= Z < to, and the atom at `to` if there is one.
struct Range {
  double from = 0, to = infinity;
  bool has_atom = false;
};

struct TermSketch {
  struct Node {
    /// The place counts from the anchor, and the depth from the top of the density's monotone stretch.
    double place, depth, width, log_weight, weight;
  };

  /// The weights add up to 1.
  std::vector<Node> nodes{};
  double tilt = 0, log_mass = 0, mean = 0, variance = 0;
  /// The highest density, over the mass.
  double log_peak = 0;

  /// The share of a wave that cancels, by (A1).
  [[nodiscard]] double cancelled(double frequency) const;
  /// Of the nodes that weigh more than this: how far apart they lie, and how much room they fill.
  [[nodiscard]] std::pair<double, double> extent(double least_log_weight) const;
};

struct SumSketch {
  /// log of Chernoff's bound at the point.
  double level = infinity;
  /// The tilted count's mean and rate.
  double terms = infinity, rate = infinity;
  /// The mean less the point, and the standard deviation.
  double excess = infinity, deviation = infinity;
};

/// A law and a point, in a unit that keeps them within the range of doubles.
class Sketch {
 public:
  Sketch(const StandardLaw& law, const Rational& t);

  /// Whether doubles can describe this at all.
  [[nodiscard]] bool is_usable() const;

  /// These throw NotCertified for an estimate that overflowed.
  [[nodiscard]] Rational length(double units) const;
  [[nodiscard]] Rational rate(double per_unit) const { return length(per_unit) / (unit_ * unit_); }
  [[nodiscard]] double in_units(const Rational& z) const;

  /// All terms below `cut`.
  [[nodiscard]] Range below(double cut) const;
  [[nodiscard]] double log_density(double z) const;
  /// The z beyond which an unbounded term has this probability. It needs alpha > 0.
  [[nodiscard]] double where_tail_is(double log_probability) const;

  [[nodiscard]] TermSketch term(double tilt, const Range& range) const;
  [[nodiscard]] SumSketch sum(const TermSketch& term) const;
  /// Only the level and the count, from a term's mass.
  [[nodiscard]] SumSketch count(double tilt, double log_mass) const;
  /// The tilt that moves the mean to the point, or the first one found whose level is `enough`.
  [[nodiscard]] double saddle(const Range& range, double enough = -infinity) const;

  double log_unit = 0, alpha = 0, offset = 0, end = infinity, t = 0;
  /// Near the top of the support, terms are measured from their own top, the anchor, and so is the point.
  double anchor = 0, point = 0;
  int dispersion = 0;
  double size = 0, mean_count = 0;

 private:
  [[nodiscard]] double log_one_plus(double z) const;
  [[nodiscard]] double gentle_width(double z, double tilt) const;
  [[nodiscard]] std::vector<TermSketch::Node> nodes(double tilt, const Range& range) const;

  Rational unit_;
  int unit_exponent_ = 0;
  bool is_censored_ = false;
  double log_height_ = 0, rate_ = 0, log_spread_ = 0;
};

double log_sum(double a, double b);

}  // namespace paretosum::detail::lattice
