#pragma once

#include "inversion/path/integrand.hpp"

// Upper bounds on the parts of the integrand. Each is a natural logarithm, and only its upper end counts.
namespace paretosum::detail::inversion {

/// How X turns round 0. Each time that its phase comes back to 0, the integrand revives.
struct Winding {
  double phase = 0;
  /// log of |X| over the modulus at which a revival is least.
  double overshoot = 0;
  /// log2 |X' / X|
  double log2_rate = 0;
};

/// A part at one point, for steering and for choosing steps.
struct Sample {
  Real log_size;
  /// The logarithmic derivative of its largest term.
  Complex slope;
  /// The same of G and of Y.
  Complex factor_slope, edge_slope;
  /// log2 of the change in A that changes log G by 1, and of A in that unit.
  double log2_head_unit = 0, log2_head_share = 0;
  /// log2 of |D|, and of the modulus of GeneratingFunction::ratio.
  double log2_edge_factor = 0, log2_ratio = 0;
  /// The power of Y in the largest term.
  double dominant = 0;
  /// Whether G has a pole, and the base is not right of it.
  bool is_past_pole = false;
  /// Only where a revival can be in the way.
  Winding winding;
};

Sample sample_at(Integrand& integrand, Part part, const Complex& s);

/// From a sample of all terms at s: whether bounds term by term leave room for chords of a useful length.
bool terms_converge_well(const Integrand& integrand, const Sample& all_terms, const Complex& s);

/// A straight piece of a path, between exact points with Im >= 0.
struct Chord {
  Complex from, to;

  /// Both exact.
  [[nodiscard]] Complex centre() const;
  [[nodiscard]] Complex half() const;
};

/// Where a chord's bound holds: on the chord alone, or on the ellipse that Gauss's rule needs.
enum class Cover { chord, ellipse };

/// The half-axes of that ellipse, in half-chords. They add up to 4.
inline constexpr double ellipse_along = 17.0 / 8, ellipse_across = 15.0 / 8;

/// `nearby` only guides the effort, and `slack` is how loose the bound may be.
Real log_bound_on(Integrand& integrand, Part part, const Chord& chord, Cover cover, const Sample& nearby,
                  double slack);

/// For alpha > 0: bounds the term without E on the line straight up from s, where Im s > 0.
Real log_bound_above(Integrand& integrand, const Complex& s);

/// The longest way that the integral of any piece of a term takes to die out, from s.
Real dying_length(const Integrand& integrand, const Complex& s);

/// Bounds the integral of a part from s, where Im s > 0, to infinity.
Real log_bound_beyond(Integrand& integrand, Part part, const Complex& s);

}  // namespace paretosum::detail::inversion
