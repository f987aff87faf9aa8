#include "gate/verdict/oracle.hpp"

#include "batch/auto_points.hpp"
#include "paretosum/limits.hpp"

namespace paretosum::gate {
namespace {

/// The density of the sums in which one term is below tau, where that term is mu + beta z
/// (docs/reference/gate.md, "Jumps of the pdf"). The law is censored, or has one term.
Real one_term_density(const Law& law, const Rational& z, long precision) {
  const Real alpha(law.alpha(), precision);
  const Real log_q =
      -alpha * log1p(Real(Rational((law.tau().rational() - law.mu()) / law.beta()), precision));
  const Real density = exp(log_q * (law.n() - 1) - (alpha + 1) * log1p(Real(z, precision))) * alpha *
                       law.n() / Real(law.beta(), precision);
  return law.model() == Model::truncated ? density / -expm1(log_q) : density;
}

std::optional<Real> pdf_from_left(const Oracle& oracle, const Number& x, long bits) {
  const Law& law = oracle.evaluator.law();
  const long precision = comparing_precision(bits) + 64;
  if (law.n() == 1 && x == Number(law.lower_end())) return Real::zero(precision);
  if (!law.is_bounded() || (law.n() > 1 && law.model() != Model::censored)) return std::nullopt;
  if (x == law.upper_end()) {
    return one_term_density(law, (law.tau().rational() - law.mu()) / law.beta(), precision);
  }
  if (x != Number(law.knot(law.n() - 1))) return std::nullopt;
  for (long working = bits + 32; working <= limits::bits; working *= 2) {
    Real left = oracle.truth(Quantity::pdf, x, working).ball() - one_term_density(law, 0, working + 128);
    if (left.accurate_bits() >= bits) return left;
  }
  throw NotCertified("the pdf's limit from the left is too small beside its jump");
}

}  // namespace

Truth Oracle::truth(Quantity quantity, const Number& x, long bits) const {
  Truth result = Truth::of(evaluator.enclose(quantity, x, bits, method, stop), comparing_precision(bits));
  narrow_near_one(result, evaluator.law(), quantity, x);
  return result;
}

Truth Oracle::sharpest_truth(Quantity quantity, const Number& x, long bits) const {
  Truth result = truth(quantity, x, bits);
  try {
    // Where the value is a double, only its exact form decides the remainder.
    const Value value = evaluator.evaluate(quantity, x, {1, method, true, stop});
    if (value.enclosure.exact) return Truth::of(*value.enclosure.exact, result.precision());
    narrow_by_rounding(result, value.binary64);
  } catch (const Stopped&) {
    throw;
  } catch (const Disagreement&) {
    throw;
  } catch (const NotCertified&) {
    return result;
  }
  return result;
}

std::optional<Truth> Oracle::left_limit(Quantity quantity, const Number& x, long bits) const {
  if (quantity != Quantity::pdf && quantity != Quantity::logpdf) return std::nullopt;
  const std::optional<Real> pdf = pdf_from_left(*this, x, bits);
  if (!pdf) return std::nullopt;
  if (quantity == Quantity::logpdf && is_exactly_zero(*pdf)) return Truth::of(Number::infinity(-1), bits);
  const Real limit = quantity == Quantity::pdf ? *pdf : log(*pdf);
  if (!limit.is_finite()) throw NotCertified("the pdf's limit from the left is out of reach");
  return Truth::of(limit);
}

Real Oracle::sensitivity(Quantity quantity, const Number& x, const Rational& step, long bits) const {
  Real change;
  const Truth centre = truth(quantity, x, bits);
  if (!x.is_finite() || centre.infinite != 0) return change;
  for (const int side : {-1, 1}) {
    Rational moved = x.rational() * (1 + side * step);
    if (table::takes_probability(quantity)) moved = std::clamp(moved, Rational(0), Rational(1));
    const Truth neighbour = truth(quantity, moved, bits);
    if (neighbour.infinite == 0) change = max(change, abs(neighbour.ball() - centre.ball()));
  }
  return change;
}

}  // namespace paretosum::gate
