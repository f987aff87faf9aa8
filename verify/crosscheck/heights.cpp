#include "crosscheck/heights.hpp"

#include "crosscheck/enclosures.hpp"

namespace paretosum::crosscheck {
namespace {

Law moved_to_zero(const Law& law) {
  if (law.lower_end() == 0) return law;
  const Number bound =
      law.is_bounded() ? Rational(law.largest_term().rational() - law.least_term()) : law.tau();
  return {law.model(), law.count(), law.alpha(), law.beta(), Rational(0), bound};
}

}  // namespace

Heights::Heights(const Law& law, Method method, const Stop& stop)
    : evaluator_(moved_to_zero(law)), method_(method), stop_(stop) {
  if (!law.has_atom_at(law.lower_end())) return;
  mass_ = rational_estimate(evaluator_.enclose(Quantity::sf, Rational(0), 80, method, stop)).value_or(0);
}

Enclosure Heights::at(Quantity inverse, const char* probability, long bits) const {
  const Rational level = parse_number(probability).rational();
  if (mass_ == 1) return evaluator_.enclose(inverse, level, bits, method_, stop_);
  const Rational above = mass_ * (inverse == Quantity::isf ? level : Rational(1 - level));
  return evaluator_.enclose(Quantity::isf, above, bits, method_, stop_);
}

}  // namespace paretosum::crosscheck
