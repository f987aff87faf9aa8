#pragma once

#include <cstdint>
#include <optional>

#include "ball/real.hpp"
#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

/// The probabilities that have closed forms. Each ball has a relative accuracy of about `bits`.
namespace paretosum::detail {

/// q^count, where q = (1 + L)^-alpha is the chance that a term reaches the bound; 0 if there is no bound.
Real mass_beyond(const StandardLaw& law, std::uint64_t count, slong bits);

/// p = 1 - q.
Real mass_within(const StandardLaw& law, slong bits);

/// q^n for the censored model, else 0.
Real atom_mass(const StandardLaw& law, slong bits);
std::optional<Rational> exact_atom_mass(const StandardLaw& law);

/// `tail` less the atom, to a few dozen bits. Empty just where tail <= atom.
std::optional<Real> mass_beside_atom(const StandardLaw& law, const Rational& tail, const Stop& stop);

/// C(n, k) p^k q^(n - k).
Real binomial_weight(const StandardLaw& law, std::uint64_t k, slong bits);
std::optional<Rational> exact_binomial_weight(const StandardLaw& law, std::uint64_t k);

/// The value at a point that no method takes, t <= 0 or t >= nL, and else empty. Here n may be 0.
std::optional<Real> edge_value(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                               const Stop& stop);

}  // namespace paretosum::detail
