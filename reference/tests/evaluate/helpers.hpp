#pragma once

#include <doctest/doctest.h>

#include <array>
#include <string>

#include "ball/real.hpp"
#include "evaluate/methods/seam.hpp"
#include "paretosum/evaluator.hpp"
#include "support/laws.hpp"
#include "support/trials.hpp"

namespace paretosum::testing {

using detail::Real;

inline Law law_of(const std::string& text) { return make_law(cells_from(text)); }

inline std::string text_of(const Law& law) { return law_options(cells_of(law)); }

inline Value value_of(const std::string& law, const char* quantity, const char* x,
                      const Request& request = {}) {
  return Evaluator(law_of(law)).evaluate(parse_quantity(quantity), parse_number(x), request);
}

inline std::string decimal_of(const std::string& law, const char* quantity, const char* x, int digits,
                              Method method = Method::automatic) {
  return value_of(law, quantity, x, {.digits = digits, .method = method}).decimal;
}

inline Rational rational_of(const Dyadic& end) {
  const Rational mantissa(end.mantissa);
  return end.exponent < 0 ? Rational(mantissa >> -end.exponent) : Rational(mantissa << end.exponent);
}

inline Real ball_of(const Enclosure& enclosure, slong precision = 600) {
  const auto end = [&](const Dyadic& value) {
    return ldexp(Real(Rational(value.mantissa), precision), value.exponent);
  };
  return hull(end(enclosure.lower), end(enclosure.upper));
}

/// Overlap alone would pass for any wide ball.
inline bool agree(const Real& a, const Real& b, slong bits) {
  const bool result = a.overlaps(b) && a.accurate_bits() >= bits && b.accurate_bits() >= bits;
  if (!result) MESSAGE(to_string(a), " against ", to_string(b));
  return result;
}

inline Law random_law(Draws& draws, long most_terms) {
  const auto model = static_cast<Model>(draws.integer(0, 2));
  const auto n = static_cast<std::uint64_t>(draws.integer(1, most_terms));
  const Rational alpha =
      draws.integer(0, 3) == 0 ? Rational(draws.integer(1, 6)) / 2 : draws.log_uniform(0.05, 20);
  const Rational beta = draws.log_uniform(0.01, 100);
  const Rational mu = draws.integer(-3, 3) * draws.fraction();
  if (model == Model::unbounded) return {model, n, alpha, beta, mu};
  return {model, n, alpha, beta, mu, Rational(mu + beta * draws.log_uniform(0.01, 1000))};
}

/// Strictly inside the support: anywhere, near an end, or on a knot.
inline Rational random_point(Draws& draws, const Law& law) {
  if (!law.is_bounded()) return law.lower_end() + law.beta() * law.n() * draws.log_uniform(1e-3, 1e4);
  const Rational span = law.upper_end().rational() - law.lower_end();
  const long kind = draws.integer(0, 5);
  if (kind == 0 && law.n() > 1) return law.knot(draws.integer(1, static_cast<long>(law.n()) - 1));
  if (kind == 1) return law.upper_end().rational() - span * draws.log_uniform(1e-6, 0.1);
  return law.lower_end() + span * (kind == 2 ? draws.log_uniform(1e-6, 0.1) : draws.fraction());
}

}  // namespace paretosum::testing
