#include "gate/verdict/compare.hpp"

#include <array>
#include <vector>

namespace paretosum::gate {
namespace {

/// The true values sign * t for t in [low, high], with 0 <= low.
struct Piece {
  int sign;
  Real low, high;
  bool open_above;
  Real least_ulp, largest_ulp;
};

/// Cuts at a power of two where the ulp doubles, so that a result beside one is still decided.
void add_pieces(std::vector<Piece>& pieces, int sign, const Real& low, const Real& high, bool open_above,
                const FloatFormat& format) {
  const long first = ulp_exponent(low, format);
  const long last = ulp_exponent(high, format);
  if (last != first + 1) {
    pieces.push_back({sign, low, high, open_above, power_of_two(first), power_of_two(last)});
    return;
  }
  const Real cut = power_of_two(last + format.precision - 1).at(low.precision());
  pieces.push_back({sign, low, cut, true, power_of_two(first), power_of_two(first)});
  if (!open_above || certainly_less(cut, high)) {
    pieces.push_back({sign, cut, high, open_above, power_of_two(last), power_of_two(last)});
  }
}

std::vector<Piece> pieces_of(const Truth& truth, const FloatFormat& format) {
  const Real zero = Real::zero(truth.precision());
  std::vector<Piece> pieces;
  if (truth.low.is_negative()) {
    add_pieces(pieces, -1, truth.high.is_negative() ? -truth.high : zero, -truth.low, false, format);
  }
  if (!truth.high.is_negative()) {
    add_pieces(pieces, 1, truth.low.is_negative() ? zero : truth.low, truth.high, truth.open_above, format);
  }
  return pieces;
}

/// |value - true| <= ulps * ulp + constant + slope * |true|. On a piece both sides are linear in the true
/// value, or the left is convex, so its two ends decide.
struct Limit {
  Real value, ulps{}, constant{}, slope{};

  [[nodiscard]] Real at(const Real& size, const Real& ulp) const {
    return ulps * ulp + constant + slope * size;
  }

  [[nodiscard]] bool holds_on(const Piece& piece) const {
    const Real mirrored = value * piece.sign;
    return certainly_at_most(abs(mirrored - piece.low), at(piece.low, piece.least_ulp)) &&
           certainly_at_most(abs(mirrored - piece.high), at(piece.high, piece.least_ulp));
  }

  [[nodiscard]] bool is_broken_on(const Piece& piece) const {
    const Real mirrored = value * piece.sign;
    const int side = certainly_less(mirrored, piece.low) ? -1 : 1;
    const Real over_low = (mirrored - piece.low) * side - at(piece.low, piece.largest_ulp);
    const Real over_high = (mirrored - piece.high) * side - at(piece.high, piece.largest_ulp);
    return over_low.is_positive() &&
           (piece.open_above ? certainly_at_most(Real(), over_high) : over_high.is_positive());
  }
};

/// `limits_on(piece)` gives the limits, of which one must hold.
template <class LimitsOn>
Decision decide(const std::vector<Piece>& pieces, LimitsOn limits_on) {
  bool passes = true;
  bool fails = true;
  for (const Piece& piece : pieces) {
    const auto& limits = limits_on(piece);
    passes = passes && std::ranges::any_of(limits, [&](const Limit& limit) { return limit.holds_on(piece); });
    fails =
        fails && std::ranges::all_of(limits, [&](const Limit& limit) { return limit.is_broken_on(piece); });
  }
  if (passes) return Decision::pass;
  return fails ? Decision::fail : Decision::undecided;
}

/// The ulps that the tolerance allows a machine number, if any correctly rounded one is meant to pass.
/// Below the normal range none could meet an rtol, so one that suits the format allows half an ulp.
std::optional<Rational> machine_ulps(const Tolerance& tolerance, const FloatFormat& format) {
  const Rational half(1, 2);
  if (tolerance.max_ulps && *tolerance.max_ulps >= half) return tolerance.max_ulps;
  if (tolerance.rtol && (*tolerance.rtol << format.precision) >= 1) return half;
  return std::nullopt;
}

std::vector<Limit> limits_of(const Reading& result, const Real& value, const Tolerance& tolerance,
                             const FloatFormat& format, const Real& allowance) {
  const long precision = value.precision();
  const auto ball = [&](const std::optional<Rational>& limit) {
    return limit ? Real(*limit, precision) : Real();
  };
  std::vector<Limit> limits;
  if (const auto ulps = result.machine ? machine_ulps(tolerance, format) : std::nullopt) {
    limits.push_back({Real(*result.machine, precision), ball(ulps), allowance});
  } else if (tolerance.max_ulps) {
    limits.push_back({value, ball(tolerance.max_ulps), allowance});
  }
  if (tolerance.rtol || tolerance.atol) {
    limits.push_back({value, Real(), ball(tolerance.atol) + allowance, ball(tolerance.rtol)});
  }
  return limits;
}

Magnitude ratio(Magnitude a, Magnitude b) { return a.is_zero() ? a : Magnitude{a.log10 - b.log10}; }

void measure(Comparison& comparison, const Real& value, const Real& value_in_ulps,
             const std::vector<Limit>& limits, const std::vector<Piece>& pieces) {
  Errors& errors = comparison.errors;
  Magnitude allowed;
  for (const Piece& piece : pieces) {
    const auto distance = [&](const Real& from) {
      return magnitude(max(abs(from * piece.sign - piece.low), abs(from * piece.sign - piece.high)));
    };
    const Magnitude absolute = distance(value);
    errors.absolute = std::max(errors.absolute, absolute);
    errors.relative = std::max(errors.relative, ratio(absolute, magnitude(piece.low)));
    errors.ulps = std::max(errors.ulps, ratio(distance(value_in_ulps), magnitude(piece.least_ulp)));
  }
  const Piece& piece = pieces.front();
  for (const Limit& limit : limits)
    allowed = std::max(allowed, magnitude(limit.at(piece.low, piece.least_ulp)));
  comparison.allowed = ratio(allowed, magnitude(piece.low));
  comparison.excess = ratio(errors.absolute, allowed);
}

Comparison unmeasurable(Decision decision, Fault fault, Magnitude size) {
  return {decision, fault, Errors::all(size), {}, size};
}

Comparison compare_infinite(const Reading& result, const Truth& truth, const Policy& policy) {
  const int sign = result.written.sign();
  if (result.written.is_infinite() && truth.infinite == sign) return {};
  if (result.written.is_infinite() && truth.infinite == 0 && !policy.as_written) {
    const Real threshold = overflow_threshold(policy.format);
    if (certainly_at_most(threshold, sign > 0 ? truth.low : -truth.high)) return {};
    if (certainly_at_most(threshold, sign > 0 ? truth.high : -truth.low)) {
      return unmeasurable(Decision::undecided, Fault::none, Magnitude::infinite());
    }
  }
  return unmeasurable(Decision::fail, Fault::wrong_infinity, Magnitude::infinite());
}

/// A 0 for a value that does not round to 0, and a wrong sign, fail whatever the limits.
void refuse_noise(Comparison& comparison, int sign, const Truth& truth, const FloatFormat& format) {
  const Real underflow = power_of_two(format.subnormal_exponent() - 1);
  bool certain = false;
  bool possible = false;
  if (sign == 0) {
    certain = certainly_less(underflow, truth.low) || certainly_less(truth.high, -underflow);
    possible = certainly_less(underflow, truth.high) || certainly_less(truth.low, -underflow);
  } else {
    certain = sign > 0 ? truth.high.is_negative() : truth.low.is_positive();
    possible = sign > 0 ? truth.low.is_negative() : truth.high.is_positive();
  }
  if (certain) {
    comparison.is_noise = comparison.decision == Decision::pass;
    comparison.decision = Decision::fail;
    comparison.fault = sign == 0 ? Fault::zero : Fault::wrong_sign;
  } else if (possible && comparison.decision == Decision::pass) {
    comparison.decision = Decision::undecided;
  }
}

bool is_exactly_right(const Reading& result, const Truth& truth) {
  return truth.exact && result.written.equals(*truth.exact);
}

}  // namespace

Comparison compare(const Reading& result, const Truth& truth, const Tolerance& tolerance,
                   const Policy& policy, const Real& allowance) {
  if (truth.undefined && !result.written.is_finite()) return {};
  if (truth.undefined) return unmeasurable(Decision::fail, Fault::wrong_infinity, Magnitude::infinite());
  if (result.written.is_nan()) return unmeasurable(Decision::fail, Fault::nan, Magnitude::not_a_number());
  if (result.written.is_infinite() || truth.infinite != 0) return compare_infinite(result, truth, policy);

  const FloatFormat& format = policy.format;
  const Real value = result.value(truth.precision());
  const std::vector<Piece> pieces = pieces_of(truth, format);
  const std::vector<Limit> limits = limits_of(result, value, tolerance, format, allowance);
  Comparison comparison;
  measure(comparison, value, limits.front().value, limits, pieces);
  if (is_exactly_right(result, truth)) return {.allowed = comparison.allowed};
  comparison.errors.are_loose = comparison.errors.absolute < magnitude((truth.high - truth.low) * 1000);

  comparison.decision = decide(pieces, [&](const Piece&) -> const std::vector<Limit>& { return limits; });
  if (comparison.decision == Decision::fail) comparison.fault = Fault::tolerance;
  if (!tolerance.allow_noise.value_or(false)) refuse_noise(comparison, result.written.sign(), truth, format);

  // Left as it is, the relative error of a correct underflow would hide every other in a report.
  const bool subnormal = certainly_less(abs(truth.ball()), power_of_two(format.min_exponent));
  if (subnormal && result.machine && comparison.decision == Decision::pass &&
      comparison.errors.ulps.log10 < std::log10(0.5001)) {
    comparison.errors.relative = {};
  }
  return comparison;
}

Decision compare_with_recorded(const Reading& result, const Truth& truth, const Reading& recorded,
                               const Truth& recorded_truth, const Policy& policy) {
  if (!result.written.is_finite() || is_exactly_right(result, truth)) return Decision::pass;
  const long precision = truth.precision();
  const Real value = result.value(precision);
  const Real factor(policy.factor(), precision);
  const bool is_finite = recorded.written.is_finite();
  const Real before = is_finite ? abs(recorded.value(precision) - recorded_truth.ball()) : Real();
  const Real half_unit = recorded.written.half_unit(precision);
  return decide(pieces_of(truth, policy.format), [&](const Piece& piece) {
    const bool is_finer = is_finite && !recorded.machine && certainly_less(half_unit * 2, piece.least_ulp);
    return std::array{Limit{value, Real(), before * factor},
                      is_finer ? Limit{value, Real(), half_unit * factor} : Limit{value, factor / 2}};
  });
}

}  // namespace paretosum::gate
