#pragma once

#include <numbers>

#include "ball/complex.hpp"
#include "law/standard_law.hpp"
#include "support/trials.hpp"

namespace paretosum::testing {

/// Whole numbers and their close neighbours included.
inline Rational draw_alpha(Draws& draws, double largest) {
  const long kind = draws.integer(0, 5);
  if (kind == 0) return draws.integer(1, 6);
  if (kind == 1)
    return draws.integer(1, 4) + (Rational(draws.integer(0, 1) * 2 - 1) >> draws.integer(10, 80));
  return draws.log_uniform(1e-2, largest);
}

/// Exact, with Im >= 0, and at times on either half of the real axis.
inline detail::Complex draw_point(Draws& draws, double least, double most) {
  const double size = draws.log_uniform(least, most).get_d();
  const long kind = draws.integer(0, 7);
  if (kind < 2) return detail::Complex(detail::Real(kind == 0 ? size : -size, 64_bits));
  const std::complex<double> z = std::polar(size, std::numbers::pi * draws.uniform());
  return {detail::Real(z.real(), 64_bits), detail::Real(z.imag(), 64_bits)};
}

inline detail::StandardLaw draw_standard_law(Draws& draws, long most_terms) {
  const auto model = static_cast<Model>(draws.integer(0, 2));
  return detail::fixed_sum(model, static_cast<std::uint64_t>(draws.integer(1, most_terms)),
                           draw_alpha(draws, 8),
                           model == Model::unbounded ? Rational(0) : draws.log_uniform(0.05, 50));
}

/// Inside the support, and at times on a knot.
inline Rational draw_inner_point(Draws& draws, const detail::StandardLaw& law) {
  const auto n = static_cast<long>(law.count.n());
  if (!law.term.is_bounded()) return draws.log_uniform(0.01, 1e4);
  if (n > 1 && draws.integer(0, 4) == 0) return law.term.cell_width * draws.integer(1, n - 1);
  return law.term.cell_width * n * draws.fraction();
}

inline detail::Primitive draw_primitive(Draws& draws, const detail::StandardLaw& law) {
  return static_cast<detail::Primitive>(
      draws.integer(0, law.term.is_bounded() || law.term.alpha > 1 ? 3 : 2));
}

}  // namespace paretosum::testing
