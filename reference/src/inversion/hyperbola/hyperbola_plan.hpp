#pragma once

#include <cstdint>

#include "inversion/hyperbola/hyperbola.hpp"
#include "law/standard_law.hpp"

namespace paretosum::detail::inversion {

/// Which hyperbola of a law: that for the points u from 2^exponent on.
struct HyperbolaScale {
  slong exponent = 0;
  /// A bound on the terms' index, where the hyperbola depends on that.
  std::uint64_t most = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 mistakes the comparison's 0 for a pointer
  friend auto operator<=>(const HyperbolaScale&, const HyperbolaScale&) = default;
};

/// Any plan gives enclosures.
struct HyperbolaPlan {
  Hyperbola::Shape shape{};
  slong precision = 0;
  /// The accuracy of the transforms where exp(su) is 1, and that of the expansions: 0 for none.
  slong transform_bits = 0, expansion_bits = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 mistakes the comparison's 0 for a pointer
  friend auto operator<=>(const HyperbolaPlan&, const HyperbolaPlan&) = default;
};

/// A fixed count up to this has one shape for all scales.
inline constexpr std::uint64_t few_terms = 32;

/// The octaves of u that one hyperbola serves.
int hyperbola_octaves(const StandardLaw& law, slong level);

/// A plan for an error of about 2^-level.
HyperbolaPlan plan_hyperbola(const StandardLaw& law, const Rational& shift, const HyperbolaScale& scale,
                             slong level, const Stop& stop);

}  // namespace paretosum::detail::inversion
