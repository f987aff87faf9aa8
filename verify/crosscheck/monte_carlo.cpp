#include "crosscheck/monte_carlo.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batch/parallel.hpp"
#include "crosscheck/enclosures.hpp"

namespace paretosum::crosscheck {
namespace {

/// The proved cdf is taken to this accuracy, which is far inside any band.
constexpr long cdf_bits = 44;
/// A wider band would pass nearly any law.
constexpr double widest_band = 0.5;
constexpr std::size_t own_point_count = 19;
constexpr std::uint64_t pilot_size = 256;
constexpr int pilot_bits = 24;

/// The band and the atoms' tests share the false-alarm probability.
double share_of_false_alarm(const Law& law, double false_alarm) {
  return has_atoms(law) ? false_alarm / 2 : false_alarm;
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
  if (law.has_atom_at(law.lower_end())) points.push_back(law.lower_end());
  if (points.empty()) {
    const Rational horizon = sampler.horizon();
    const bool ends_sooner = law.upper_end() <= Number(horizon);
    points.push_back(ends_sooner ? Rational(law.upper_end().rational() -
                                            (law.largest_term().rational() - law.least_term()) / 2)
                                 : horizon);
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

void compare_cdf(MonteCarloCheck& check, const Evaluator& evaluator, const std::vector<Rational>& points,
                 const Tally& tally, const MonteCarloSettings& settings) {
  std::vector<std::optional<double>> proved(points.size());
  batch::parallel_for(points.size(), settings.threads, [&](std::uint64_t i) {
    proved[i] = unless_refused([&] {
      return estimate(evaluator.enclose(Quantity::cdf, points[i], cdf_bits, settings.method, settings.stop));
    });
  });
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

/// Says so if a visible share of the sums lies where doubles cannot follow.
void note_overflow(MonteCarloCheck& check, const Tally& tally, const Rational& horizon) {
  const std::uint64_t beyond = check.samples - tally.at_most.back() - tally.at_atoms_above(horizon);
  const double share = static_cast<double>(beyond) / static_cast<double>(check.samples);
  if (share < check.band) return;
  check.left_out.push_back(fmt::format(
      "The simulation cannot tell apart the {:.3g}% of sums that lie beyond the range of a double.",
      100 * share));
}

std::string count_phrase(const Count& count) {
  if (count.is_fixed()) return fmt::format("n = {}", count.least());
  return fmt::format("a {} count of mean {:.6g}", name(count.kind()), nearest_double(count.mean()));
}

std::optional<std::string> reason_to_skip(const Law& law, const Sampler& sampler, std::uint64_t samples,
                                          const MonteCarloSettings& settings) {
  if (!sampler.is_usable())
    return "alpha, the bound or the deductible is too extreme for a sampler in doubles";
  const double false_alarm = share_of_false_alarm(law, settings.false_alarm);
  if (samples > 0 && band_for(sampler, samples, false_alarm) < widest_band) return std::nullopt;
  if (samples < settings.samples) {
    return fmt::format("at {}, a budget of {} terms gives too few sums to detect anything",
                       count_phrase(law.count()), settings.most_terms);
  }
  return fmt::format("{} sums are too few to detect anything at {}", samples, count_phrase(law.count()));
}

}  // namespace

MonteCarloCheck check_by_monte_carlo(const Evaluator& evaluator, const MonteCarloSettings& settings,
                                     const std::vector<Rational>& points) {
  const Law& law = evaluator.law();
  const Sampler sampler(settings.wrong_law.value_or(law));
  const Sample sample{std::min(settings.samples, affordable_sums(law.count(), settings.most_terms)),
                      settings.seed, settings.threads, settings.stop};
  MonteCarloCheck check{.seed = settings.seed, .false_alarm = settings.false_alarm};
  if (const auto reason = reason_to_skip(law, sampler, sample.size, settings)) {
    check.left_out.push_back("The simulation was left out: " + *reason + ".");
    return check;
  }
  if (sample.size < settings.samples) {
    check.left_out.push_back(fmt::format("The simulation was scaled to {}: {} sums instead of {}.",
                                         count_phrase(law.count()), sample.size, settings.samples));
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
  if (may_overflow) note_overflow(check, tally, sampler.horizon());
  if (has_atoms(law)) check.atom = test_atoms(law, sample, tally, sampler.bias(), false_alarm);

  if (check.largest_gap > check.band || (check.atom && !check.atom->passed)) {
    check.outcome = MonteCarloCheck::Outcome::failed;
  } else if (!check.frequencies.empty()) {
    check.outcome = MonteCarloCheck::Outcome::passed;
  }
  return check;
}

}  // namespace paretosum::crosscheck
