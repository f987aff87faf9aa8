#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "crosscheck/atoms.hpp"
#include "paretosum/evaluator.hpp"

namespace paretosum::crosscheck {

struct MonteCarloSettings {
  /// Sums to draw, unless that would take more than `most_terms` terms.
  std::uint64_t samples = 1'000'000;
  /// A large count gets fewer sums, or none. One core draws some 10^8 terms a second.
  std::uint64_t most_terms = 200'000'000;
  std::uint64_t seed = 1;
  /// At most this is the probability that a right law fails.
  double false_alarm = 1e-9;
  /// Gives the proved values.
  Method method = Method::automatic;
  /// The result does not depend on it.
  unsigned threads = 1;
  Stop stop{};
  /// Drawn in place of the right law, by tests that the check can fail.
  std::optional<Law> wrong_law{};
};

/// The empirical cdf at one point.
struct Frequency {
  Rational x{};
  /// Sums that were at most x.
  std::uint64_t count = 0;
  /// The empirical cdf less the proved one.
  double gap = 0;
};

struct MonteCarloCheck {
  enum class Outcome { passed, failed, skipped };

  Outcome outcome = Outcome::skipped;
  std::uint64_t samples = 0, seed = 0;
  double false_alarm = 0;
  /// Half the width of the Dvoretzky-Kiefer-Wolfowitz band, with room for the sampler's rounding.
  /// No gap may be larger.
  double band = 0;
  double largest_gap = 0;
  /// By rising x.
  std::vector<Frequency> frequencies{};
  std::optional<AtomTest> atom{};
  /// What was left out and why, as sentences.
  std::vector<std::string> left_out{};
};

/// Simulates the law and judges the sample against proved values, at points of its own choice and at
/// `points`. This guards the model's definition, to about three digits. See docs/reference/monte-carlo.md.
/// A point whose value cannot be certified is left out. Throws Stopped and Disagreement.
MonteCarloCheck check_by_monte_carlo(const Evaluator& evaluator, const MonteCarloSettings& settings,
                                     const std::vector<Rational>& points = {});

/// The outcome, and what the check can and cannot see.
std::string summary(const MonteCarloCheck& check);

/// Without the frequencies. `outcome` is `passed`, `failed` or `skipped`.
nlohmann::ordered_json to_json(const MonteCarloCheck& check);

}  // namespace paretosum::crosscheck
