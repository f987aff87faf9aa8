#pragma once

#include <optional>

#include "convolution/plan.hpp"
#include "convolution/position.hpp"

namespace paretosum::detail::convolution {

/// What a plan is expected to take.
struct Effort {
  double seconds = 0, bytes = 0;
};

/// Chooses plans, and estimates their effort, in a microsecond or so. All here is estimate, and none of it
/// bounds an error. See docs/convolution.md, "Plans and reach".
class Planner {
 public:
  explicit Planner(const StandardLaw& law);

  /// The cheapest plan that should give `bits` at and around the position.
  [[nodiscard]] Plan local(Primitive primitive, const Position& position, slong bits) const;
  /// A local plan, extended over the whole support, or far beyond the point where that is endless.
  /// Nothing where the point is too near an end to share a table.
  [[nodiscard]] std::optional<Plan> widened(Plan plan) const;
  /// The same plan, with more bits.
  [[nodiscard]] Plan raised(Plan plan, slong extra_bits) const;

  [[nodiscard]] Effort effort(const Plan& plan) const;
  /// Seconds for one value from a table.
  [[nodiscard]] double seconds_per_point(slong bits) const;
  /// The most that a first plan may take.
  [[nodiscard]] Effort reach(slong bits) const;

 private:
  /// A position, as logarithms of the distances to its cell's knots.
  struct Place {
    double cell, log2_from_left, log2_from_right;
  };

  [[nodiscard]] Place place(const Position& position) const;
  [[nodiscard]] double stiffness_up_to(double log2_length) const;
  [[nodiscard]] double panels_up_to(double log2_length, double stiffness) const;
  [[nodiscard]] double panel_count(const Plan& plan) const;
  [[nodiscard]] double cell_count(const Plan& plan) const;
  [[nodiscard]] double term_count(const Plan& plan) const;
  [[nodiscard]] double bits_lost_on_the_left(const Plan& plan, const Place& place) const;
  [[nodiscard]] double bits_lost_on_the_right(const Plan& plan, const Place& place) const;
  void limit_table_size(Plan& plan) const;

  const StandardLaw& law_;
  double n_, log2_n_, log2_alpha_;
  /// log2 of L, of 1 + L, of 1 / q and of 1 / p. The first three are infinite for the unbounded model.
  double log2_width_, log2_top_, bits_of_q_, bits_of_p_;
  double q_;
  /// The length of the exact parameters.
  double parameter_bits_;
  /// How far a mesh goes beyond its point, in octaves.
  double headroom_;
  double rightward_share_;
};

}  // namespace paretosum::detail::convolution
