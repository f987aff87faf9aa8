#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "crosscheck/monte_carlo.hpp"

namespace paretosum::crosscheck {
namespace {

constexpr const char* simulation_scope =
    "It guards the definition of the model, to about three digits at a million sums.";

const char* outcome_name(MonteCarloCheck::Outcome outcome) {
  if (outcome == MonteCarloCheck::Outcome::skipped) return "skipped";
  return outcome == MonteCarloCheck::Outcome::passed ? "passed" : "failed";
}

/// So that the last bits of libm never show in a stored file.
double to_four_digits(double value) { return nearest_double(parse_number(fmt::format("{:.3e}", value))); }

}  // namespace

std::string summary(const MonteCarloCheck& check) {
  if (check.outcome == MonteCarloCheck::Outcome::skipped) return "Monte Carlo was skipped.";
  std::string text = fmt::format(
      "Monte Carlo {}, with {} sums, seed {} and a false-alarm probability of {}: the empirical cdf is off "
      "by at "
      "most {:.2g} at {} points, where {:.2g} is allowed",
      outcome_name(check.outcome), check.samples, check.seed, check.false_alarm, check.largest_gap,
      check.frequencies.size(), check.band);
  if (check.atom) {
    const double expected = check.atom->expected;
    std::string atom = "the atom";
    if (check.atom->among > 0) atom += " at " + to_string(check.atom->x);
    if (check.atom->among > 1)
      atom +=
          fmt::format(" ({} of {} tested)", check.atom->passed ? "the heaviest" : "one", check.atom->among);
    text += fmt::format(", and {} sums are at {}, where {:.{}g} are expected{}", check.atom->count, atom,
                        expected < 1000 ? expected : std::round(expected), expected < 1000 ? 3 : 13,
                        check.atom->passed ? "" : " (too far off)");
  }
  return text + ". " + simulation_scope;
}

nlohmann::ordered_json to_json(const MonteCarloCheck& check) {
  nlohmann::ordered_json json;
  json["outcome"] = outcome_name(check.outcome);
  json["samples"] = check.samples;
  json["seed"] = check.seed;
  if (check.seed >= std::uint64_t{1} << 53U)
    json["seed"] = std::to_string(check.seed);  // or readers round it
  json["false_alarm"] = check.false_alarm;
  if (check.outcome != MonteCarloCheck::Outcome::skipped) {
    json["points"] = check.frequencies.size();
    json["band"] = to_four_digits(check.band);
    json["largest_gap"] = to_four_digits(check.largest_gap);
    json["scope"] = simulation_scope;
  }
  if (check.atom) {
    json["atom"]["count"] = check.atom->count;
    json["atom"]["expected"] = to_four_digits(check.atom->expected);
    json["atom"]["passed"] = check.atom->passed;
  }
  if (check.atom && check.atom->among > 0) {
    json["atom"]["x"] = to_string(check.atom->x);
    json["atom"]["tested"] = check.atom->among;
  }
  json["left_out"] = check.left_out;
  return json;
}

}  // namespace paretosum::crosscheck
