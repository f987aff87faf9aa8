#pragma once

#include <doctest/doctest.h>

#include <array>
#include <sstream>
#include <string>

#include "ball/real.hpp"
#include "law/standard_law.hpp"
#include "support/trials.hpp"

namespace paretosum::testing {

using detail::fixed_sum;
using detail::Primitive;
using detail::Real;
using detail::StandardLaw;

constexpr std::array every_primitive{Primitive::pdf, Primitive::cdf, Primitive::sf, Primitive::stoploss};

inline Rational fraction_of(long numerator, long denominator) { return Rational(numerator) / denominator; }

inline Rational ten_to_the(long exponent) {
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(exponent));
  return exponent < 0 ? 1 / Rational(power) : Rational(power);
}

struct Case {
  StandardLaw law;
  Primitive primitive;
  Rational t;

  [[nodiscard]] std::string text() const {
    std::ostringstream out;
    out << "model " << static_cast<int>(law.term.model) << ", n " << law.count.n() << ", alpha "
        << law.term.alpha << ", L " << law.term.cell_width << ", primitive " << static_cast<int>(primitive)
        << ", t " << t;
    return out.str();
  }
};

/// Integers, near-integers too long for a machine word, and others.
inline Rational random_alpha(Draws& draws) {
  const long kind = draws.integer(0, 4);
  if (kind > 1) return draws.log_uniform(0.01, 12);
  return draws.integer(1, 3) + (kind == 0 ? Rational(0) : ten_to_the(-20));
}

/// Inside cells, on and beside knots, and far in both tails.
inline Rational random_point(const StandardLaw& law, Draws& draws) {
  if (!law.term.is_bounded()) return draws.log_uniform(1e-9, 1e20);
  const auto n = static_cast<long>(law.count.n());
  const long kind = draws.integer(0, 5);
  if (kind == 0 && n > 1) return law.term.cell_width * draws.integer(1, n - 1);
  const Rational near = draws.log_uniform(1e-15, 0.5);
  const Rational within = kind == 1 ? near : kind == 2 ? Rational(1 - near) : draws.fraction();
  return law.term.cell_width * (draws.integer(0, n - 1) + within);
}

inline Case random_case(Draws& draws, long most_terms) {
  StandardLaw law =
      fixed_sum(static_cast<Model>(draws.integer(0, 2)),
                static_cast<std::uint64_t>(draws.integer(1, most_terms)), random_alpha(draws), 0);
  if (law.term.is_bounded()) law.term.cell_width = draws.log_uniform(1e-4, 1e4);
  Primitive primitive = every_primitive.at(draws.integer(0, 3));
  if (primitive == Primitive::stoploss && !law.term.is_bounded() && law.term.alpha <= 1)
    primitive = Primitive::sf;
  return {law, primitive, random_point(law, draws)};
}

/// Overlap proves nothing of a wide ball, so this tests width as well.
inline void check_agreement(const Real& a, const Real& b, slong bits) {
  INFO(to_string(a), " against ", to_string(b));
  CHECK(a.overlaps(b));
  CHECK(a.accurate_bits() >= bits);
  CHECK(b.accurate_bits() >= bits);
}

}  // namespace paretosum::testing
