#include "gate/summary/diagnose.hpp"

#include <fmt/core.h>

#include "gate/summary/evidence.hpp"
#include "gate/summary/leaders.hpp"

namespace paretosum::gate {
namespace {

constexpr std::size_t failed_sample_size = 32;
constexpr std::size_t passed_sample_size = 8;
constexpr double small_tail = 1.0 / 128;
constexpr double most_blur = 0.05;
/// How wrong a cdf may be where it comes out as 1.
constexpr double most_steps_lost = 4096;

/// From this many digits on, a text may hold the whole of a machine number.
int fewest_intact_digits(const FloatFormat& format) { return format.is_single() ? 7 : 16; }

/// Whether rounding to a multiple of 10^place accounts for the error, and could alone break the tolerance.
bool rounding_explains(const Finding& finding, std::int64_t place, bool is_short) {
  const double half_unit = static_cast<double>(place) + std::log10(0.5);
  const double error = finding.errors.absolute.log10;
  const double allowed = error - finding.excess.log10;
  // The double that was printed, and the one read back, each add up to half an ulp.
  const bool accounts = error <= half_unit + std::log10(1.25) ||
                        (!is_short && finding.errors.ulps < Magnitude{std::log10(6.0)});
  return accounts && (allowed < half_unit || finding.fault == Fault::zero);
}

/// FNV-1a with a final mix, so that samples are spread out and the same on every machine.
std::uint64_t sampling_rank(const Finding& finding) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (const std::string* text : {&finding.series, &finding.where.x_text}) {
    for (const char byte : *text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  }
  return (hash ^ (hash >> 32U)) * 0x9e3779b97f4a7c15U;
}

std::vector<Finding> without_ranks(const std::vector<std::pair<std::uint64_t, Finding>>& sample) {
  std::vector<Finding> findings;
  findings.reserve(sample.size());
  for (const auto& [rank, finding] : sample) findings.push_back(finding);
  return findings;
}

}  // namespace

void Diagnostician::Printing::add(const Finding& finding) {
  if (finding.digits == 0) return;
  most_digits = std::max(most_digits, finding.digits);
  if (finding.last_place < finest_place) {
    finest_place = finding.last_place;
    fewest_digits_there = most_digits_there = finding.digits;
  } else if (finding.last_place == finest_place) {
    fewest_digits_there = std::min(fewest_digits_there, finding.digits);
    most_digits_there = std::max(most_digits_there, finding.digits);
  }
}

bool Diagnostician::Printing::has_fixed_places() const {
  // The shortest forms of doubles differ by a digit or two in length.
  return most_digits_there - fewest_digits_there >=
         (most_digits < fewest_intact_digits(double_format) ? 1 : 3);
}

std::optional<std::int64_t> Diagnostician::Printing::rounded_at(const Finding& finding) const {
  if (finding.digits == 0) return has_fixed_places() ? std::optional(finest_place) : std::nullopt;
  const std::int64_t by_digits = finding.last_place + finding.digits - most_digits;
  return has_fixed_places() ? std::max(by_digits, finest_place) : by_digits;
}

void Diagnostician::add(const Finding& finding) {
  if (!finding.region) return;
  printing_.add(finding);
  add_small_tail(finding);
  if (finding.status != Status::fail && finding.status != Status::pass) return;
  const bool failed = finding.status == Status::fail;
  Sample& sample = failed ? failed_ : passed_;
  const std::size_t most = failed ? failed_sample_size : passed_sample_size;
  const std::uint64_t rank = sampling_rank(finding);
  if (finding.fault == Fault::nan || (sample.size() == most && rank >= sample.back().first)) return;
  offer(sample, {rank, finding}, most, [](const auto& a, const auto& b) { return a.first < b.first; });
}

/// For a cdf near 1, 1 - cdf is a whole number of steps of 2^-precision.
void Diagnostician::add_small_tail(const Finding& finding) {
  const bool is_log = finding.where.quantity == Quantity::logsf;
  if ((!is_log && finding.where.quantity != Quantity::sf) || finding.fault == Fault::nan) return;
  const double step = std::ldexp(1.0, -static_cast<int>(format_.precision));
  const double truth = is_log ? std::exp(finding.truth_estimate) : finding.truth_estimate;
  const double steps = (is_log ? std::exp(finding.value_estimate) : std::abs(finding.value_estimate)) / step;
  tails_.has_finer_value = tails_.has_finer_value || (steps > 0 && steps < 0.5);
  if (finding.status != Status::fail || truth > small_tail) return;

  // How far from a whole number printing, and taking a logarithm, may have moved it.
  const bool is_intact = !is_log && finding.digits >= fewest_intact_digits(format_);
  const int sure_digits = std::min(finding.digits, fewest_intact_digits(format_)) - (is_log ? 3 : 1);
  const double blur = is_intact || steps == 0 ? 0 : steps * std::pow(10.0, -sure_digits);
  if (blur > most_blur) return;
  ++tails_.failed;
  if (steps == 0 && truth < most_steps_lost * step) ++tails_.zeros;
  if (steps > 0 && std::abs(steps - std::round(steps)) <= blur) ++tails_.multiples;
}

std::optional<Diagnosis> Diagnostician::one_minus_cdf(bool rounding_explains_zeros) const {
  const std::uint64_t fitting = tails_.multiples + (rounding_explains_zeros ? 0 : tails_.zeros);
  if (tails_.has_finer_value || fitting == 0 || 4 * fitting < 3 * tails_.failed) return std::nullopt;
  return Diagnosis{
      "sf-as-one-minus-cdf",
      fmt::format("The sf looks computed as 1 - cdf: where it is small and fails, it is 0 or a multiple "
                  "of 2^-{}. Compute the right tail directly.",
                  format_.precision)};
}

std::optional<Diagnosis> Diagnostician::too_few_digits() const {
  std::size_t explained = 0;
  bool has_lost_digits = false;
  // Many a broken program prints 0 and 1, so they alone prove nothing.
  bool is_specific = printing_.has_fixed_places();
  for (const auto& [rank, finding] : failed_) {
    const std::optional<std::int64_t> place = printing_.rounded_at(finding);
    if (!place) continue;
    const bool is_short =
        finding.digits == 0 || finding.last_place + finding.digits - *place < fewest_intact_digits(format_);
    if (!rounding_explains(finding, *place, is_short)) continue;
    ++explained;
    has_lost_digits = has_lost_digits || is_short;
    is_specific = is_specific || (finding.digits != 0 && finding.value_estimate != 1);
  }
  // In a longer text, an error of an ulp looks like rounding; so there it must explain every failure.
  const bool convinces = has_lost_digits ? 5 * explained >= failed_.size()
                                         : explained >= 3 && explained == failed_.size() &&
                                               printing_.most_digits != format_.round_trip_digits;
  if (!convinces || !is_specific) return std::nullopt;
  const std::string saved = printing_.has_fixed_places() && printing_.finest_place < 0
                                ? fmt::format("{} decimal places", -printing_.finest_place)
                                : fmt::format("{} significant digits", printing_.most_digits);
  return Diagnosis{
      "too-few-digits",
      fmt::format("The results look saved with too few digits for the tolerance: rounding to {} "
                  "explains {} of the {} failures examined. Save every digit (%.17g for a double).",
                  saved, explained, failed_.size())};
}

std::vector<Diagnosis> Diagnostician::diagnoses(batch::EvaluatorCache& evaluators, const Work& work) const {
  std::vector<Diagnosis> found;
  if (failed_.empty()) return found;
  const std::optional<Diagnosis> digits = too_few_digits();
  const std::vector<Finding> failed = without_ranks(failed_);
  const std::vector<Finding> passed = without_ranks(passed_);
  const Inquiry inquiry{failed, passed, evaluators, work};
  std::optional<Suspicion> law = suspect_law(inquiry);
  if (!law || law->evidence.fitting_share() < 1) {
    const std::optional<Suspicion> wrapping = suspect_wrapping(inquiry);
    if (wrapping && (!law || wrapping->evidence.fitting_share() > law->evidence.fitting_share()))
      law = wrapping;
  }
  if (law) found.push_back(law->diagnosis);
  for (const auto& diagnosis : {one_minus_cdf(digits && printing_.has_fixed_places()), digits}) {
    if (diagnosis) found.push_back(*diagnosis);
  }
  return found;
}

}  // namespace paretosum::gate
