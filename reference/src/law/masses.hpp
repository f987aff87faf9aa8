#pragma once

#include <cstdint>
#include <optional>

#include "ball/real.hpp"
#include "law/standard_law.hpp"
#include "paretosum/stop.hpp"

/// The probabilities that have closed forms. Each ball has a relative accuracy of about `bits`.
namespace paretosum::detail {

/// q^n for the censored model, else 0.
Real atom_mass(const StandardLaw& law, slong bits);
std::optional<Rational> exact_atom_mass(const StandardLaw& law);

/// `tail` less the atom, to a few dozen bits. Empty just where tail <= atom.
std::optional<Real> mass_beside_atom(const StandardLaw& law, const Rational& tail, const Stop& stop);

/// The pdf's limit at t from the right, less that from the left. Empty where the pdf is continuous.
/// Where a rise and a fall meet, the result is accurate to `bits` of the larger.
std::optional<Real> density_jump(const StandardLaw& law, const Rational& t, slong bits);
/// The same at x, in the units of the sum.
std::optional<Real> density_jump(const Law& law, const Number& x, slong bits);

/// C(n, k) p^k q^(n - k).
Real binomial_weight(const StandardLaw& law, std::uint64_t k, slong bits);
std::optional<Rational> exact_binomial_weight(const StandardLaw& law, std::uint64_t k);

/// The value at a point that no method takes, t <= 0 or t >= nL, and else empty. Here n may be 0.
std::optional<Real> edge_value(const StandardLaw& law, Primitive primitive, const Rational& t, slong bits,
                               const Stop& stop);

}  // namespace paretosum::detail
