#pragma once

#include <optional>

#include "inversion/path/plan.hpp"

namespace paretosum::detail::inversion {

/// Where a path may head. Within that it follows the steepest descent.
enum class Heading {
  up,
  up_and_left,
  up_and_right,
  /// Up, and no further left than it takes to be negligible; back to the right before each revival.
  skirting,
  /// Round the origin to the positive axis, along which the integral is real.
  clockwise,
};

/// Builds a Plan, chord by chord. Its choices affect only the cost: every chord comes with its own bound.
/// Each move returns false once the budget of trial chords is spent.
class Walker {
 public:
  /// Each chord may add an error of about exp(log_tolerance).
  Walker(Integrand& integrand, Real log_tolerance, long budget, const Stop& stop);

  /// Along a horizontal or vertical line.
  bool straight(Part part, const Complex& from, const Complex& to);
  /// Until the rest of the path is negligible, or real.
  bool away(Part part, const Complex& from, Heading heading);
  /// Up with the whole, until its terms are negligible one by one, and then away with those.
  bool up_with_whole(const Complex& from, Heading heading);
  /// For the unbounded model: from 0 to -`end`, in closed form up to some point before -`before`.
  bool along_cut_from_origin(const Real& before, const Real& end);

  Plan finish() { return std::move(plan_); }

 private:
  void start(Part part, const Complex& from);
  /// Moves by one chord at `angle`, but not past `target`.
  bool step(double angle, const Complex* target);
  [[nodiscard]] Complex chord_end(double angle, double log2_length, const Complex* target) const;
  /// Each takes the chord if it can, and returns how to scale the length: by less than 1 if it could not.
  std::optional<double> try_negligible(const Chord& chord, double excess);
  double try_gauss(const Chord& chord, double excess, bool& taken);
  double learn_reach(bool taken, double scaling);
  double steer(Heading heading);
  double descend(Heading heading);
  double skirt();
  [[nodiscard]] double over_tolerance(const Real& log_size) const;
  bool ends_here();
  /// Goes straight up to the height alpha in one chord, if that is far and negligible.
  bool leaps();

  Integrand* integrand_;
  Real log_tolerance_;
  long budget_;
  const Stop* stop_;
  Plan plan_;

  Part part_ = Part::whole;
  Complex position_;
  Sample sample_;
  double log2_length_ = 0;
  /// log2 of the longest chord for Gauss's rule, over its distance from 0, since a longer one failed;
  /// and what that gained with the last chord, which is 0 if the chord failed.
  double log2_reach_ = 0, reach_growth_ = 0;
  /// The nats that this move may still climb.
  double climb_left_ = 0;
};

}  // namespace paretosum::detail::inversion
