#include "law/standard_law.hpp"

#include "law/rationals.hpp"

namespace paretosum::detail {
namespace {

/// The term X - from, given that X > from.
Term term_above(const Law& law, const Rational& from) {
  if (!law.is_bounded()) return {law.model(), law.alpha()};
  return {law.model(), law.alpha(), (law.tau().rational() - from) / (law.beta() + from - law.mu())};
}

bool is_thinned(const Law& law) { return law.deductible() && *law.deductible() > law.mu(); }

}  // namespace

std::optional<Rational> StandardLaw::top() const {
  if (!count.most() || (!term.is_bounded() && count.most() != 0U)) return std::nullopt;
  return Rational((offset + term.cell_width) * count.size());
}

Rational standard_scale(const Law& law) {
  return is_thinned(law) ? Rational(law.beta() + *law.deductible() - law.mu()) : law.beta();
}

StandardLaw standardised(const Law& law) {
  Term term = term_above(law, law.mu());
  if (law.count().most() == 0U) return {std::move(term), 0};
  if (is_thinned(law)) {
    const Rational& deductible = *law.deductible();
    return {term_above(law, deductible),
            {law.count(), std::move(term), (deductible - law.mu()) / law.beta()}};
  }
  StandardLaw standard{std::move(term), StandardCount(law.count())};
  if (!standard.count.is_fixed()) standard.offset = law.least_term() / law.beta();
  return standard;
}

}  // namespace paretosum::detail
