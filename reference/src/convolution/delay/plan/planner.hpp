#pragma once

#include <optional>

#include "convolution/delay/plan/count_cutter.hpp"
#include "convolution/delay/plan/effort.hpp"
#include "convolution/delay/plan/plan.hpp"
#include "convolution/delay/plan/sizes.hpp"

namespace paretosum::detail::delay {

/// Chooses plans, in about a microsecond once it has seen a point nearby. It is safe to share between
/// threads. See docs/proofs/convolution.md, "Plans and reach".
class Planner {
 public:
  /// `law` must outlive this.
  explicit Planner(const StandardLaw& law);

  /// The cheapest plan that should give `bits` at and around t.
  [[nodiscard]] Plan local(Primitive primitive, const Rational& t, slong bits) const;
  /// A local plan, extended over the whole support or the body of an endless one, or far beyond the point
  /// in a very wide cell. Nothing where the point is too near an end to share a table, or the table would be
  /// too large.
  [[nodiscard]] std::optional<Plan> widened(Plan plan) const;
  /// The local plan for t, with more bits.
  [[nodiscard]] Plan raised(const Plan& plan, const Rational& t, slong extra_bits) const;

  [[nodiscard]] Effort effort(const Plan& plan) const { return effort_of(sizes(plan), plan); }

  [[nodiscard]] Effort reach(const Plan& plan) const { return reach_of(sizes_, plan); }
  [[nodiscard]] double routine_seconds(const Plan& plan) const { return routine_seconds_of(sizes_, plan); }
  [[nodiscard]] Sizes sizes(const Plan& plan) const;
  [[nodiscard]] const Sizes& sizes() const { return sizes_; }

 private:
  /// Where a random count is cut off, and the bits that it loses when solved from 0 and from the top.
  struct Mixture {
    Plan plan;
    double lost_rightwards, lost_leftwards;
  };

  [[nodiscard]] Plan local_for_fixed_count(Primitive primitive, const Rational& t, slong bits) const;
  [[nodiscard]] Plan with_every_level(Primitive primitive, const Place& at, slong bits) const;
  [[nodiscard]] Plan local_for_random_count(Primitive primitive, const Rational& t, slong bits) const;
  [[nodiscard]] Mixture mixture(Primitive primitive, double log2_point, slong bits) const;
  [[nodiscard]] Plan in_cheaper_direction(const Plan& plan, double lost_rightwards,
                                          double lost_leftwards) const;
  [[nodiscard]] Plan started_late_if_cheaper(const Plan& plan, double log2_lowest, double log2_highest) const;

  [[nodiscard]] Plan with_more_bits(Plan plan, double extra_bits) const;

  const StandardLaw& law_;
  Sizes sizes_;
  /// L + offset.
  Rational period_;
  double log2_period_;
  std::optional<CountCutter> cutter_;

  mutable std::mutex mutex_;
  mutable std::map<std::tuple<Primitive, double, slong>, Mixture> mixtures_;
};

}  // namespace paretosum::detail::delay
