#include "gate/summary/evidence.hpp"

#include "gate/verdict/written.hpp"

namespace paretosum::gate {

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
  const Truth truth = Oracle{evaluator, work.method, work.stop}.truth(quantity, x);
  if (truth.infinite != 0 || truth.undefined) throw NotCertified("the value is not finite");
  return truth.ball();
}

Evidence Inquiry::examine(const Prediction& predict) const {
  // After so many failures of which none fits, a mistake is given up.
  constexpr int patience = 6;
  Evidence evidence;
  const auto weigh = [&](const Finding& finding) {
    const Written result(finding.value);
    const io::Case& where = finding.where;
    try {
      const std::optional<Real> other = result.is_finite() ? predict(where) : std::nullopt;
      if (other)
        evidence.weigh(result.value(comparing_precision(usual_bits)),
                       value(*where.law, where.quantity, where.x), *other);
    } catch (const NotCertified&) {
      return;  // This row tells nothing.
    } catch (const InputError&) {
      return;  // The mistake gives no law here.
    }
  };
  for (const Finding& finding : failed) {
    if (evidence.fitting > 0 || evidence.rows() < patience) weigh(finding);
  }
  if (evidence.fitting > 0) std::ranges::for_each(passed, weigh);
  return evidence;
}

}  // namespace paretosum::gate
