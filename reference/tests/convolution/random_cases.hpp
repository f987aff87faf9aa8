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
    out << "model " << static_cast<int>(law.term.model) << ", count " << static_cast<int>(law.count.kind())
        << " of size " << law.count.size() << " and rate " << law.count.rate(53).estimate() << ", offset "
        << law.offset << ", alpha " << law.term.alpha << ", L " << law.term.cell_width << ", primitive "
        << static_cast<int>(primitive) << ", t " << t;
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
  if (law.term.model == Model::truncated && draws.integer(0, 1) == 0) {
    law.term.alpha = draws.integer(0, 1) - law.term.alpha;
  }
  Primitive primitive = every_primitive.at(draws.integer(0, 3));
  if (primitive == Primitive::stoploss && !law.term.is_bounded() && law.term.alpha <= 1)
    primitive = Primitive::sf;
  return {law, primitive, random_point(law, draws)};
}

/// A random count of a small mean. Some rates are irrational, and some terms start above 0.
inline Case random_compound_case(Draws& draws) {
  Case given = random_case(draws, 4);
  const Number mean(draws.integer(0, 3) == 0 ? draws.log_uniform(1e-9, 1e-2) : draws.log_uniform(0.05, 3));
  const Number size(Rational(given.law.count.size()));
  const std::array counts{
      Count::poisson(mean), Count::binomial(size, Number(draws.fraction())),
      Count::negative_binomial(Number(draws.log_uniform(0.1, 5)), Number(fraction_of(9, 10)))};
  const Count& count = counts.at(draws.integer(0, 2));
  given.law.count = draws.integer(0, 2) == 0
                        ? detail::StandardCount(count, {Model::unbounded, fraction_of(1, 2), 0}, 1)
                        : detail::StandardCount(count);
  if (draws.integer(0, 1) == 0) return given;
  // Shifted by whole offsets, the point keeps its place by a knot of the sum of so many terms.
  const Rational scale = given.law.term.is_bounded() ? given.law.term.cell_width : Rational(1);
  given.law.offset = scale * draws.log_uniform(0.01, 3);
  given.t += given.law.offset * size.rational();
  return given;
}

/// Overlap proves nothing of a wide ball, so this tests width as well.
inline void check_agreement(const Real& a, const Real& b, slong bits) {
  INFO(to_string(a), " against ", to_string(b));
  CHECK(a.overlaps(b));
  CHECK(a.accurate_bits() >= bits);
  CHECK(b.accurate_bits() >= bits);
}

}  // namespace paretosum::testing
