#pragma once

#include <optional>
#include <string>

#include "evaluate/methods/methods.hpp"
#include "paretosum/enclosure.hpp"

namespace paretosum::detail {

/// Which method computes one value, and what checks it. See "Choice of method" in docs/proofs/evaluation.md.
class MethodPlan {
 public:
  /// `methods` and `stop` must outlive this.
  MethodPlan(const Methods& methods, Method asked, const Stop& stop)
      : methods_(&methods), stop_(&stop), asked_(asked) {}

  [[nodiscard]] const Methods& methods() const { return *methods_; }
  [[nodiscard]] const Stop& stop() const { return *stop_; }

  /// Chooses by the cost of `calls` queries like this one, unless the choice is made.
  void choose(const Query& query, std::uint64_t calls);

  /// By the leading method alone.
  Real explore(const Query& query);
  /// Checks a ball from `explore`. Where both methods run, the result holds both balls, so that whatever
  /// it decides, each method has decided alone. Throws Disagreement.
  Real confirm(const Query& query, Real ball);
  Real enclose(const Query& query) { return confirm(query, explore(query)); }

  [[nodiscard]] bool has_one_method() const { return check_ != Check::other_method; }

  /// Changes the plan so that the whole value can be computed afresh, or throws NotCertified.
  void fall_back(const Refusal& refusal);

  /// Adds the methods that ran.
  void sign(Certificate& certificate) const;

 private:
  /// `inversion_itself` is the step check for a fixed count, and the total check.
  enum class Check { none, other_method, inversion_itself };

  void choose_check(const Query& query);
  void check_inversion(const Query& query, const Real& ball);

  const Methods* methods_;
  const Stop* stop_;
  Method asked_;
  Method leader_ = Method::automatic;  // until planned
  Check check_ = Check::none;
  bool check_is_provisional_ = false;
  bool ran_ = false, step_checked_ = false;
  std::optional<bool> total_checked_;  // false once any was refused
  std::string first_refusal_;
};

}  // namespace paretosum::detail
