#include "gate/summary/evidence.hpp"

#include "gate/verdict/written.hpp"

namespace paretosum::gate {
namespace {

/// After so many failures of which none fits, a mistake is given up.
constexpr int patience = 6;
constexpr long glancing_bits = 12;

/// Calls `take(result, predicted)` unless the row tells nothing.
template <class Take>
void try_row(const Inquiry& inquiry, const Finding& finding, const Inquiry::Prediction& predict, Take take) {
  const Written result(finding.value);
  try {
    const std::optional<Real> predicted = result.is_finite() ? predict(inquiry, finding.where) : std::nullopt;
    if (predicted) take(result.value(comparing_precision(usual_bits)), *predicted);
  } catch (const NotCertified&) {
    return;
  } catch (const InputError&) {
    return;  // The mistake gives no law here.
  }
}

/// Each mistake sets up another law, and a few bits of it mostly show that no failure is anywhere near.
bool is_worth_examining(Inquiry inquiry, const Inquiry::Prediction& predict) {
  inquiry.bits = glancing_bits;
  int misses = 0;
  bool is_near = false;
  for (const Finding& finding : inquiry.failed) {
    if (is_near || misses == patience || finding.value_estimate == 0 || finding.value_estimate == 1) continue;
    try_row(inquiry, finding, predict, [&](const Real& result, const Real& predicted) {
      is_near = !certainly_less(abs(predicted), abs(result - predicted) * 10);
      ++misses;
    });
  }
  return is_near;
}

}  // namespace

void Evidence::weigh(const Real& value, const Real& asked, const Real& other) {
  const Real gap = abs(other - asked);
  if (!certainly_less(ldexp(abs(asked), -46), gap)) return;
  const auto is_near = [&](const Real& target) {
    const Real miss = abs(value - target) * 10;
    return certainly_less(miss, gap) && certainly_at_most(miss, abs(target));
  };
  if (!is_near(other)) {
    ++(is_near(asked) ? contrary : unclear);
    return;
  }
  ++fitting;
  is_specific = is_specific || (!is_exactly_zero(value) && !is_exactly_zero(value - 1));
  unexplained = std::max(unexplained, (abs(value - other) / gap).estimate());
}

Real Inquiry::value(const Law& law, Quantity quantity, const Number& x) const {
  const Evaluator evaluator = evaluators.get(law);
  const Truth truth = Oracle{evaluator, work.method, work.stop}.truth(quantity, x, bits);
  if (truth.infinite != 0 || truth.undefined) throw NotCertified("the value is not finite");
  return truth.ball();
}

Evidence Inquiry::examine(const Prediction& predict) const {
  Evidence evidence;
  if (!is_worth_examining(*this, predict)) return evidence;
  const auto weigh = [&](const Finding& finding) {
    try_row(*this, finding, predict, [&](const Real& result, const Real& predicted) {
      evidence.weigh(result, value(*finding.where.law, finding.where.quantity, finding.where.x), predicted);
    });
  };
  for (const Finding& finding : failed) {
    if (evidence.fitting > 0 || evidence.rows() < patience) weigh(finding);
  }
  if (evidence.fitting > 0) std::ranges::for_each(passed, weigh);
  return evidence;
}

}  // namespace paretosum::gate
