#pragma once

#include <cstdint>
#include <optional>

#include "ball/real.hpp"
#include "paretosum/names.hpp"

namespace paretosum::detail {

/// One Lomax term Z of scale 1. Its density is in proportion to (1 + z)^(-alpha - 1) on [0, L).
struct Term {
  Model model = Model::unbounded;
  /// Above 0, unless the term is truncated.
  Rational alpha{};
  /// L, the distance between knots. 0 for the unbounded model.
  Rational cell_width{};

  [[nodiscard]] bool is_bounded() const { return model != Model::unbounded; }
};

// Each ball has a relative accuracy of about `bits`.

/// q^count, where q = (1 + L)^-alpha is the chance that a term reaches the bound; 0 if there is no bound.
Real mass_beyond(const Term& term, std::uint64_t count, slong bits);

/// p = 1 - q, which has the sign of alpha.
Real mass_within(const Term& term, slong bits);

/// The density at 0 <= z <= L, from the inside. At 0 it is alpha, or alpha / p if truncated.
Real term_density(const Term& term, const Rational& z, slong bits);

/// P(Z <= z) and P(Z > z), for 0 < z < L.
Real term_cdf(const Term& term, const Rational& z, slong bits);
Real term_sf(const Term& term, const Rational& z, slong bits);

/// log(1 + z) / log(1 + L), the cdf at alpha = 0, where it is found to be rational.
std::optional<Rational> log_uniform_cdf(const Term& term, const Rational& z);

}  // namespace paretosum::detail
