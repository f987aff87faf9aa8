#include "gate/verdict/oracle.hpp"

#include "batch/auto_points.hpp"
#include "law/masses.hpp"
#include "paretosum/limits.hpp"

namespace paretosum::gate {
namespace {

std::optional<Real> pdf_from_left(const Oracle& oracle, const Number& x, long bits) {
  const Law& law = oracle.evaluator.law();
  if (!detail::density_jump(law, x, 32)) return std::nullopt;
  if (x.rational() <= start_of_terms_reaching(law, x.rational()))
    return Real::zero(comparing_precision(bits));
  for (long working = bits + 32; working <= limits::bits; working *= 2) {
    Real left =
        oracle.truth(Quantity::pdf, x, working).ball() - detail::density_jump(law, x, working + 128).value();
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
  if (info(quantity).base != Quantity::pdf) return std::nullopt;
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
  if (!x.is_finite() || is_moment(quantity) || centre.infinite != 0) return change;
  for (const int side : {-1, 1}) {
    Rational moved = x.rational() * (1 + side * step);
    if (batch::takes_probability(quantity)) moved = std::clamp(moved, Rational(0), Rational(1));
    const Truth neighbour = truth(quantity, moved, bits);
    if (neighbour.infinite == 0) change = max(change, abs(neighbour.ball() - centre.ball()));
  }
  return change;
}

}  // namespace paretosum::gate
