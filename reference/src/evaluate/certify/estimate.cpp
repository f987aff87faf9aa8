#include "evaluate/certify/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "law/rationals.hpp"
#include "paretosum/errors.hpp"

namespace paretosum::detail {
namespace {

[[noreturn]] void report_closed_form_mismatch(const Real& computed, const Real& closed_form) {
  throw Disagreement("the computed value " + to_string(computed) + " disagrees with its closed form " +
                     to_string(closed_form));
}

}  // namespace

void Estimate::settle(const Rational& value) {
  const Real closed_form(value, ball.precision() + 64);
  if (!ball.overlaps(closed_form)) report_closed_form_mismatch(ball, closed_form);
  exact = value;
}

void Estimate::intersect(const Real& other) {
  Real common = Real::zero(std::max(ball.precision(), other.precision()));
  if (arb_intersection(common.get(), ball.get(), other.get(), common.precision()) == 0) {
    report_closed_form_mismatch(ball, other);
  }
  ball = std::move(common);
}

Real offset_from(const Rational& base, const Real& offset) {
  if (base == 0) return offset;
  constexpr double span_of_doubles = 2200;
  const double gap = rough_log2(base) - offset.log2_estimate();
  return Real(base, offset.precision() + static_cast<slong>(std::clamp(gap, 0.0, span_of_doubles))) + offset;
}

}  // namespace paretosum::detail
