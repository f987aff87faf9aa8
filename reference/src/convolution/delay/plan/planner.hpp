#pragma once

#include <optional>

#include "convolution/delay/plan/effort.hpp"
#include "convolution/delay/plan/plan.hpp"
#include "convolution/delay/plan/position.hpp"
#include "convolution/delay/plan/sizes.hpp"

namespace paretosum::detail::delay {

/// Chooses plans, in about a microsecond. See docs/proofs/convolution.md, "Plans and reach".
class Planner {
 public:
  /// `law` must outlive this.
  explicit Planner(const StandardLaw& law);

  /// The cheapest plan that should give `bits` at and around the position.
  [[nodiscard]] Plan local(Primitive primitive, const Position& position, slong bits) const;
  /// A local plan, extended over the whole support, or far beyond the point in a very wide cell.
  /// Nothing where the point is too near an end to share a table, or the table would be too large.
  [[nodiscard]] std::optional<Plan> widened(Plan plan) const;
  /// The same plan, with more bits.
  [[nodiscard]] Plan raised(Plan plan, slong extra_bits) const;

  [[nodiscard]] Effort effort(const Plan& plan) const { return effort_of(sizes_, plan); }
  [[nodiscard]] const Sizes& sizes() const { return sizes_; }

 private:
  [[nodiscard]] Place place(const Position& position) const;
  [[nodiscard]] Plan started_late_if_cheaper(const Plan& plan, const Place& place) const;

  const StandardLaw& law_;
  Sizes sizes_;
  /// How far a mesh goes beyond its point, in octaves.
  double headroom_;
  double rightward_share_;
};

}  // namespace paretosum::detail::delay
