#include "evaluate/methods/method_plan.hpp"

#include <cmath>
#include <utility>

#include "evaluate/methods/step_check.hpp"

namespace paretosum::detail {
namespace {

Method other_than(Method method) {
  return method == Method::inversion ? Method::convolution : Method::inversion;
}

}  // namespace

void MethodPlan::choose_check(const Query& query) {
  check_ = methods_->convolution_is_routine(query) ? Check::other_method : Check::inversion_itself;
}

void MethodPlan::choose(const Query& query, std::uint64_t calls) {
  if (leader_ != Method::automatic) return;
  if (asked_ == Method::inversion || asked_ == Method::convolution) {
    leader_ = asked_;
    return;
  }
  if (asked_ == Method::both) {
    choose_check(query);
    check_is_provisional_ = calls > 1;
  }
  leader_ = Method::inversion;
  if (check_ == Check::inversion_itself) return;
  const Methods::Costs costs = methods_->costs(query, calls);
  // Where both must run, let an inversion that is out of reach refuse before any work is done.
  const bool doomed = asked_ == Method::both && std::isinf(costs.inversion);
  if (costs.convolution < costs.inversion && !doomed) leader_ = Method::convolution;
}

Real MethodPlan::explore(const Query& query) {
  choose(query, 1);
  ran_ = true;
  return methods_->enclose(leader_, query, *stop_);
}

void MethodPlan::check_inversion(const Query& query, const Real& ball) {
  if (methods_->law().count.is_fixed()) {
    check_by_one_step(*methods_, query, ball, *stop_);
    step_checked_ = true;
  }
  try {
    if (total_checked_.value_or(true)) methods_->check_total(query.bits, *stop_);
    total_checked_ = total_checked_.value_or(true);
  } catch (const Refusal& refusal) {
    total_checked_ = false;
    if (step_checked_) return;
    throw NotCertified(
        std::string("nothing can check this value: convolution is out of reach, and in the total check ") +
        refusal.what() + "; the method 'inversion' gives the value without a check");
  }
}

Real MethodPlan::confirm(const Query& query, Real ball) {
  // A search may end far from its first guess.
  if (std::exchange(check_is_provisional_, false) && leader_ == Method::inversion) choose_check(query);
  if (check_ == Check::inversion_itself) check_inversion(query, ball);
  if (check_ != Check::other_method) return ball;
  const Real second = methods_->enclose(other_than(leader_), query, *stop_);
  if (!ball.overlaps(second)) {
    const slong digits = query.bits * 3 / 10 + 3;
    throw Disagreement("the methods disagree: " + std::string(name(leader_)) + " gives " +
                       to_string(ball, digits) + " and " + std::string(name(other_than(leader_))) +
                       " gives " + to_string(second, digits));
  }
  return hull(std::move(ball), second);
}

void MethodPlan::fall_back(const Refusal& refusal) {
  if (asked_ == Method::automatic && first_refusal_.empty()) {
    first_refusal_.append(refusal.what()).append("; and ");
    leader_ = other_than(refusal.method());
  } else if (check_ == Check::other_method && refusal.method() == Method::convolution) {
    leader_ = Method::inversion;
    check_ = Check::inversion_itself;
    check_is_provisional_ = false;
  } else if (asked_ == Method::convolution) {
    throw NotCertified(refusal.what() + std::string("; use the method inversion or auto"));
  } else {
    throw NotCertified(first_refusal_ + refusal.what());
  }
}

void MethodPlan::sign(Certificate& certificate) const {
  const bool both_ran = ran_ && check_ == Check::other_method;
  certificate.inversion = both_ran || (ran_ && leader_ == Method::inversion);
  certificate.convolution = both_ran || (ran_ && leader_ == Method::convolution);
  certificate.step_check = step_checked_;
  certificate.total_check = total_checked_.value_or(false);
  certificate.closed_form = certificate.closed_form || !ran_;
}

}  // namespace paretosum::detail
