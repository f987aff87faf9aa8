#include "law/support.hpp"

#include "law/rationals.hpp"

namespace paretosum::detail {

Support::Support(const StandardLaw& law)
    : law_(&law),
      top_(law.top()),
      spacing_(law.term.is_bounded() ? law.offset + law.term.cell_width : Rational(0)) {}

std::optional<Support::Gap> Support::gap_at(const Rational& t) const {
  if (start() == 0) return std::nullopt;
  // Sums of k terms end at the knot k, and those of one more start at k + 1 offsets.
  const Integer k = spacing_ == 0 ? Integer(0) : floor_of(t / spacing_);
  Gap gap{k * spacing_, (k + 1) * start()};
  return t <= gap.to ? std::optional(std::move(gap)) : std::nullopt;
}

// Only the density of a single term starts with a jump.
bool Support::pdf_vanishes(const Rational& t) const {
  if (t == start()) return law_->count.is_fixed() && law_->count.n() > 1;
  return t < 0 || gap_at(t);
}

bool Support::has_inner_atoms() const {
  return law_->term.model == Model::censored && !law_->count.is_fixed();
}

std::optional<std::uint64_t> Support::atom_index(const Rational& t) const {
  if (t == 0) return law_->count.is_fixed() ? std::nullopt : std::optional<std::uint64_t>(0);
  if (law_->term.model != Model::censored || t < 0) return std::nullopt;
  if (top_ && t >= *top_) return t == *top_ ? law_->count.most() : std::nullopt;
  if (law_->count.is_fixed()) return std::nullopt;
  const Rational terms = t / spacing_;
  return terms.get_den() == 1 ? std::optional(checked_index(terms)) : std::nullopt;
}

Real Support::mass_at(const Rational& t, slong bits) const {
  const auto k = atom_index(t);
  if (!k) return Real::zero(bits);
  return *k == 0 ? law_->count.mass(0, bits) : law_->count.mass(*k, bits) * mass_beyond(law_->term, *k, bits);
}

std::optional<Rational> Support::exact_mass_at(const Rational& t) const {
  const auto k = atom_index(t);
  if (!k) return Rational(0);
  if (*k > 0 && k == law_->count.most() && !law_->count.exact_rate()) {
    // The chance that a term is both kept and censored may be rational, though neither of the two is.
    RadicalQuotient each = law_->count.algebraic_rate();
    each.numerator = each.numerator * RadicalSum::power(1 + law_->term.cell_width, law_->term.alpha);
    const auto rational = each.rational();
    return rational ? rational_power(*rational, whole(*k), exact_mass_bits) : std::nullopt;
  }
  const auto chance = law_->count.exact_mass(*k);
  const auto censored =
      chance ? rational_power(1 + law_->term.cell_width, -law_->term.alpha * whole(*k), exact_mass_bits)
             : std::nullopt;
  return censored ? std::optional<Rational>(*chance * *censored) : std::nullopt;
}

std::optional<Real> Support::excess_over_atom(const Rational& probability, const Rational& t,
                                              const Stop& stop) const {
  constexpr slong enough = 32;
  if (probability == 0) return std::nullopt;
  for (slong bits = 56; bits <= static_cast<slong>(2 * exact_mass_bits); bits *= 2) {
    stop.check();
    const Real rest = Real(probability, bits) - mass_at(t, bits);
    if (rest.is_negative()) return std::nullopt;
    if (rest.accurate_bits() >= enough && rest.is_positive()) return rest.at(2 * enough);
    if (const auto atom = exact_mass_at(t)) {
      return probability > *atom ? std::optional(Real(probability - *atom, 2 * enough)) : std::nullopt;
    }
  }
  throw NotCertified("the probability is too close to the edge of the atom to tell on which side it lies");
}

}  // namespace paretosum::detail
