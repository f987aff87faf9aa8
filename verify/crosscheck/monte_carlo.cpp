#include "crosscheck/monte_carlo.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batch/parallel.hpp"
#include "crosscheck/binomial.hpp"
#include "crosscheck/enclosures.hpp"
#include "crosscheck/sampling/sampler.hpp"
#include "paretosum/describe.hpp"

namespace paretosum::crosscheck {
namespace {

/// The proved cdf is taken to this accuracy, which is far inside any band.
constexpr long cdf_bits = 44;
/// A wider band would pass nearly any law.
constexpr double widest_band = 0.5;
constexpr std::size_t own_point_count = 19;
constexpr std::uint64_t pilot_size = 256;
constexpr int pilot_bits = 24;

/// The band and the atom's test share the false-alarm probability: docs/reference/monte-carlo.md, "The two
/// tests".
double share_of_false_alarm(const Law& law, double false_alarm) {
  return law.model() == Model::censored ? false_alarm / 2 : false_alarm;
}

double band_for(const Sampler& sampler, std::uint64_t samples, double false_alarm) {
  const double dkw = std::sqrt((std::log(2.0) - std::log(false_alarm)) / (2 * static_cast<double>(samples)));
  return dkw + sampler.bias() + std::ldexp(2.0, -cdf_bits);
}

/// Evenly spaced order statistics of the sample's start. The band holds at all points at once, so they may
/// depend on the sample.
std::vector<Rational> own_points(const Law& law, const Sampler& sampler, Sample sample) {
  sample.size = std::min(sample.size, sample.size < 4 * pilot_size ? lanes : pilot_size);
  const std::vector<Rational> sums = sampler.sorted_sums(sample, pilot_bits);
  std::vector<Rational> points;
  for (std::size_t i = 1; i <= own_point_count && !sums.empty(); ++i) {
    points.push_back(sums[sums.size() * i / (own_point_count + 1)]);
  }
  if (points.empty()) {
    const Rational horizon = sampler.horizon();
    const bool ends_sooner = law.upper_end() <= Number(horizon);
    points.push_back(ends_sooner ? Rational((law.knot(law.n() - 1) + law.knot(law.n())) / 2) : horizon);
  }
  return points;
}

std::vector<Rational> points_to_judge(const Law& law, const Sampler& sampler, const Sample& sample,
                                      const std::vector<Rational>& given) {
  std::vector<Rational> points = own_points(law, sampler, sample);
  std::copy_if(given.begin(), given.end(), std::back_inserter(points),
               [&](const Rational& x) { return sampler.resolves(x) && x <= sampler.horizon(); });
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

std::optional<double> proved_cdf(const Evaluator& evaluator, const Rational& x,
                                 const MonteCarloSettings& settings) {
  try {
    return estimate(evaluator.enclose(Quantity::cdf, x, cdf_bits, settings.method, settings.stop));
  } catch (const Stopped&) {
    throw;
  } catch (const Disagreement&) {
    throw;
  } catch (const NotCertified&) {
    return std::nullopt;
  }
}

void compare_cdf(MonteCarloCheck& check, const Evaluator& evaluator, const std::vector<Rational>& points,
                 const Tally& tally, const MonteCarloSettings& settings) {
  std::vector<std::optional<double>> proved(points.size());
  batch::parallel_for(points.size(), settings.threads,
                      [&](std::uint64_t i) { proved[i] = proved_cdf(evaluator, points[i], settings); });
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!proved[i]) continue;
    const double gap =
        static_cast<double>(tally.at_most[i]) / static_cast<double>(check.samples) - *proved[i];
    check.frequencies.push_back({points[i], tally.at_most[i], gap});
    check.largest_gap = std::max(check.largest_gap, std::abs(gap));
  }
  if (check.frequencies.size() < points.size()) {
    check.left_out.push_back(
        fmt::format("The simulation was not judged at {} of {} points, whose cdf could not be certified.",
                    points.size() - check.frequencies.size(), points.size()));
  }
}

AtomTest test_atom(const Law& law, const Sampler& sampler, const Sample& sample, std::uint64_t count,
                   double false_alarm) {
  const double mass = statistic(law, Statistic::atom, {.digits = 17, .stop = sample.stop}).value().binary64;
  const double low = std::max(0.0, mass - sampler.bias()), high = std::min(1.0, mass + sampler.bias());
  const bool too_many = binomial_upper_tail(count, sample.size, high) <= false_alarm / 2;
  const bool too_few = binomial_lower_tail(count, sample.size, low) <= false_alarm / 2;
  return {count, mass * static_cast<double>(sample.size), !too_many && !too_few};
}

/// Says so if a visible share of the sums lies where doubles cannot follow.
void note_overflow(MonteCarloCheck& check, const Tally& tally) {
  const std::uint64_t beyond = check.samples - tally.at_most.back() - tally.at_upper_end;
  const double share = static_cast<double>(beyond) / static_cast<double>(check.samples);
  if (share < check.band) return;
  check.left_out.push_back(fmt::format(
      "The simulation cannot tell apart the {:.3g}% of sums that lie beyond the range of a double.",
      100 * share));
}

std::optional<std::string> reason_to_skip(const Law& law, const Sampler& sampler, std::uint64_t samples,
                                          const MonteCarloSettings& settings) {
  if (!sampler.is_usable()) return "alpha or (tau - mu)/beta is too extreme for a sampler in doubles";
  const double false_alarm = share_of_false_alarm(law, settings.false_alarm);
  if (samples > 0 && band_for(sampler, samples, false_alarm) < widest_band) return std::nullopt;
  if (samples < settings.samples) {
    return fmt::format("at n = {}, a budget of {} terms gives too few sums to detect anything", law.n(),
                       settings.most_terms);
  }
  return fmt::format("{} sums are too few to detect anything at n = {}", samples, law.n());
}

}  // namespace

MonteCarloCheck check_by_monte_carlo(const Evaluator& evaluator, const Sampler& sampler,
                                     const MonteCarloSettings& settings,
                                     const std::vector<Rational>& points) {
  const Law& law = evaluator.law();
  const Sample sample{std::min(settings.samples, settings.most_terms / law.n()), settings.seed,
                      settings.threads, settings.stop};
  MonteCarloCheck check{.seed = settings.seed, .false_alarm = settings.false_alarm};
  if (const auto reason = reason_to_skip(law, sampler, sample.size, settings)) {
    check.left_out.push_back("The simulation was left out: " + *reason + ".");
    return check;
  }
  if (sample.size < settings.samples) {
    check.left_out.push_back(fmt::format("The simulation was scaled to n = {}: {} sums instead of {}.",
                                         law.n(), sample.size, settings.samples));
  }
  const double false_alarm = share_of_false_alarm(law, settings.false_alarm);
  check.samples = sample.size;
  check.band = band_for(sampler, sample.size, false_alarm);

  const std::vector<Rational> judged = points_to_judge(law, sampler, sample, points);
  const bool may_overflow = Number(sampler.horizon()) < law.upper_end();
  std::vector<Rational> counted = judged;
  if (may_overflow) counted.push_back(sampler.horizon());
  const Tally tally = sampler.tally(sample, counted);
  compare_cdf(check, evaluator, judged, tally, settings);
  if (may_overflow) note_overflow(check, tally);
  if (law.model() == Model::censored)
    check.atom = test_atom(law, sampler, sample, tally.at_upper_end, false_alarm);

  if (check.largest_gap > check.band || (check.atom && !check.atom->passed)) {
    check.outcome = MonteCarloCheck::Outcome::failed;
  } else if (!check.frequencies.empty()) {
    check.outcome = MonteCarloCheck::Outcome::passed;
  }
  return check;
}

MonteCarloCheck check_by_monte_carlo(const Evaluator& evaluator, const MonteCarloSettings& settings,
                                     const std::vector<Rational>& points) {
  return check_by_monte_carlo(evaluator, Sampler(evaluator.law()), settings, points);
}

}  // namespace paretosum::crosscheck
