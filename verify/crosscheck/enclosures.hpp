#pragma once

#include <optional>

#include "paretosum/enclosure.hpp"
#include "paretosum/errors.hpp"

namespace paretosum::crosscheck {

/// Near the enclosure's lower end; 0 or an infinity beyond the range of a double.
double estimate(const Enclosure& enclosure);

/// log10 |lower end|, for any exponent. -inf for 0.
double log10_estimate(const Enclosure& enclosure);

/// The exact value or the lower end, unless that is infinite or so large or small that it could not be typed.
std::optional<Rational> rational_estimate(const Enclosure& enclosure);

/// What `compute` gives, or nothing if it refuses. A Stop or a disagreement is not a refusal.
template <class Compute>
auto unless_refused(Compute compute) -> std::optional<decltype(compute())> {
  try {
    return compute();
  } catch (const Stopped&) {
    throw;
  } catch (const Disagreement&) {
    throw;
  } catch (const NotCertified&) {
    return std::nullopt;
  }
}

bool overlap(const Enclosure& a, const Enclosure& b);

/// -log10 of the greatest relative difference between a point of one and a point of the other: infinite for
/// the same exact value, and at most 0 where they share no digit.
double digits_in_common(const Enclosure& a, const Enclosure& b);

}  // namespace paretosum::crosscheck
