#include "crosscheck/crosscheck.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batch/parallel.hpp"
#include "crosscheck/enclosures.hpp"

namespace paretosum::crosscheck {
namespace {

using RowOutcome = Comparison::Outcome;

int whole_digits(double digits, int most) { return static_cast<int>(std::clamp<double>(digits, 0, most)); }

/// Empty where the method refuses, with the reason in `row`.
std::optional<Value> value_by(Method method, const Evaluator& evaluator, const Settings& settings,
                              Comparison& row) {
  try {
    return evaluator.evaluate(
        row.quantity, row.x, {.digits = settings.digits, .method = method, .stop = settings.simulation.stop});
  } catch (const Stopped&) {
    throw;
  } catch (const Disagreement& error) {
    row.record(RowOutcome::disagree, error.what());
  } catch (const NotCertified& error) {
    row.record(RowOutcome::not_certified, error.what());
  }
  return std::nullopt;
}

void compare_methods(Comparison& row, const Evaluator& evaluator, const Settings& settings) {
  // `both` knows where convolution is affordable. Asked alone, it would work for minutes rather than refuse.
  row.inversion = value_by(Method::both, evaluator, settings, row);
  const Certificate checks = row.inversion ? row.inversion->enclosure.certificate : Certificate{};
  if (checks.step_check || checks.total_check)
    return row.record(checks.step_check ? RowOutcome::step_checked : RowOutcome::total_checked);
  row.inversion = value_by(Method::inversion, evaluator, settings, row);
  row.convolution = value_by(Method::convolution, evaluator, settings, row);
  if (!row.inversion || !row.convolution) return;
  // Each enclosure is narrow, or it would not have given the digits.
  const Enclosure &a = row.inversion->enclosure, &b = row.convolution->enclosure;
  const bool agree = overlap(a, b) && row.inversion->decimal == row.convolution->decimal;
  row.record(agree ? RowOutcome::agree : RowOutcome::disagree);
  row.digits = row.outcome == RowOutcome::agree ? settings.digits
                                                : whole_digits(digits_in_common(a, b), settings.digits);
}

std::optional<Estimate> estimate_for(const Comparison& row, const MonteCarloCheck& simulation) {
  const auto found = std::find_if(simulation.frequencies.begin(), simulation.frequencies.end(),
                                  [&](const Frequency& frequency) { return frequency.x == row.x; });
  if (row.quantity == Quantity::pdf || found == simulation.frequencies.end()) return std::nullopt;
  const auto samples = static_cast<double>(simulation.samples);
  const std::uint64_t count =
      row.quantity == Quantity::cdf ? found->count : simulation.samples - found->count;
  const double value = static_cast<double>(count) / samples;
  const double error = std::max(std::abs(found->gap), 1 / samples);
  return Estimate{value, whole_digits(-std::log10(error / value), 15),
                  std::abs(found->gap) <= simulation.band};
}

/// Only at points that were certified: at the others the simulation would fail as slowly again.
MonteCarloCheck simulate(const Crosscheck& result, const Evaluator& evaluator, const Settings& settings) {
  std::vector<Rational> points;
  for (const Comparison& row : result.comparisons) {
    if (row.quantity != Quantity::pdf && (row.inversion || row.convolution)) points.push_back(row.x);
  }
  return check_by_monte_carlo(evaluator, settings.simulation, points);
}

}  // namespace

void Comparison::record(Outcome found, std::string why) {
  if (outcome == Outcome::disagree) return;
  outcome = found;
  problem = std::move(why);
}

std::size_t Crosscheck::count(Comparison::Outcome outcome) const {
  return std::count_if(comparisons.begin(), comparisons.end(),
                       [&](const Comparison& row) { return row.outcome == outcome; });
}

Verdict Crosscheck::verdict() const {
  if (count(RowOutcome::disagree) > 0 || simulation.outcome == MonteCarloCheck::Outcome::failed)
    return Verdict::disagree;
  return count(RowOutcome::not_certified) > 0 ? Verdict::incomplete : Verdict::agree;
}

Crosscheck run_crosscheck(const Evaluator& evaluator, const Settings& settings) {
  const unsigned threads = settings.simulation.threads;
  const ChosenPoints chosen = choose_points(evaluator.law(), threads, settings.simulation.stop);
  Crosscheck result{.law = evaluator.law(), .digits = settings.digits, .left_out = chosen.left_out};
  for (const ChosenPoint& point : chosen.points) {
    for (const Quantity quantity : {point.side, Quantity::pdf})
      result.comparisons.push_back({point.x, point.region, quantity});
  }
  // From the right, since what convolution makes for a point often serves those left of it.
  batch::parallel_for(result.comparisons.size(), threads, [&](std::uint64_t i) {
    compare_methods(result.comparisons[result.comparisons.size() - 1 - i], evaluator, settings);
  });
  if (const std::size_t stepped = result.count(RowOutcome::step_checked); stepped > 0) {
    result.left_out.push_back(fmt::format(
        "Convolution is too costly for {} of {} values: the step check was applied to inversion instead.",
        stepped, result.comparisons.size()));
  }
  if (const std::size_t alone = result.count(RowOutcome::total_checked); alone > 0) {
    result.left_out.push_back(
        fmt::format("Convolution is too costly for {} of {} values, which inversion alone proved. The total "
                    "check found that "
                    "its cdf and sf of this law, from two contours, add up to 1.",
                    alone, result.comparisons.size()));
  }
  result.simulation = simulate(result, evaluator, settings);
  for (Comparison& row : result.comparisons) row.estimate = estimate_for(row, result.simulation);
  result.left_out.insert(result.left_out.end(), result.simulation.left_out.begin(),
                         result.simulation.left_out.end());
  return result;
}

}  // namespace paretosum::crosscheck
