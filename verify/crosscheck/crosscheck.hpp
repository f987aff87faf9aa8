#pragma once

#include <optional>
#include <string>
#include <vector>

#include "crosscheck/landmarks.hpp"
#include "crosscheck/monte_carlo.hpp"

namespace paretosum::crosscheck {

struct Settings {
  int digits = 30;
  /// Its threads and its Stop serve all the work.
  MonteCarloSettings simulation{};
};

/// The share of the simulated sums that estimates a cdf or an sf.
struct Estimate {
  double value = 0;
  /// Significant digits that it shares with the proved value.
  int digits = 0;
  bool within_band = true;
};

/// One quantity at one point, by each method.
struct Comparison {
  enum class Outcome {
    agree,
    /// Convolution is out of reach, and inversion passed the step check.
    step_checked,
    /// The same for a random count, which has only the weaker total check.
    total_checked,
    disagree,
    not_certified,
  };

  Rational x{};
  Stratum region = Stratum::body;
  Quantity quantity = Quantity::cdf;
  Outcome outcome = Outcome::not_certified;
  std::optional<Value> inversion{}, convolution{};
  /// Digits on which those two agree, up to the number asked.
  int digits = 0;
  std::optional<Estimate> estimate{};
  /// Why the step check failed, or a value was not certified.
  std::string problem{};

  /// Sets the outcome and the problem, unless there has been a disagreement, which is final.
  void record(Outcome found, std::string why = {});
};

enum class Verdict { agree, disagree, incomplete };

struct Crosscheck {
  Law law;
  int digits = 0;
  std::vector<Comparison> comparisons{};
  MonteCarloCheck simulation{};
  /// All that was left out, as sentences.
  std::vector<std::string> left_out{};

  [[nodiscard]] std::size_t count(Comparison::Outcome outcome) const;
  [[nodiscard]] Verdict verdict() const;
};

/// Compares the three methods at points of its own choice. Throws Stopped.
Crosscheck run_crosscheck(const Evaluator& evaluator, const Settings& settings);

}  // namespace paretosum::crosscheck
