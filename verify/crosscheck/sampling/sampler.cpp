#include "crosscheck/sampling/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "ball/real.hpp"
#include "batch/parallel.hpp"

namespace paretosum::crosscheck {
namespace {

// Inside these limits nothing that matters underflows or overflows: docs/reference/monte-carlo.md, "Range".
constexpr double least_parameter = 0x1p-300, greatest_alpha = 0x1p300;
constexpr double least_point = 0x1p-900, greatest_point = 0x1p960;

/// About a millisecond of work: so often do threads take new work, and look for a Stop.
constexpr std::uint64_t terms_between_pauses = 4096;
/// Fixed, so that the order of additions does not depend on the threads.
constexpr std::size_t parts_of_long_sum = 16;

std::uint64_t divided_rounding_up(std::uint64_t a, std::uint64_t b) { return (a + b - 1) / b; }

/// 1 - (1 + L)^-alpha.
double mass_below_bound(const Rational& alpha, const Rational& cell_width) {
  constexpr slong precision = 128;
  return -expm1(-detail::Real(alpha, precision) * log1p(detail::Real(cell_width, precision))).estimate();
}

}  // namespace

std::vector<Kernel> usable_kernels() {
  std::vector<Kernel> kernels;
#ifdef PARETOSUM_X86_KERNELS
  if (__builtin_cpu_supports("avx512f")) kernels.push_back(avx512_kernel);
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) kernels.push_back(avx2_kernel);
#endif
  kernels.push_back(portable_kernel);
  return kernels;
}

Sampler::Sampler(Law law, Kernel kernel) : law_(std::move(law)), kernel_(kernel) {
  if (law_.is_bounded()) cell_width_ = (law_.tau().rational() - law_.mu()) / law_.beta();
  is_usable_ = law_.alpha() >= least_parameter && law_.alpha() <= greatest_alpha &&
               (!law_.is_bounded() || cell_width_ >= least_parameter);
  if (!is_usable_) return;
  recipe_.inverse_alpha = nearest_double(Rational(1 / law_.alpha()));
  if (law_.model() == Model::truncated) recipe_.mass = mass_below_bound(law_.alpha(), cell_width_);
  if (law_.model() == Model::censored) recipe_.censored_from = mass_below_bound(law_.alpha(), cell_width_);
}

Rational Sampler::standardised(const Rational& x) const { return (x - law_.lower_end()) / law_.beta(); }

bool Sampler::resolves(const Rational& x) const {
  if (x <= law_.lower_end() || Number(x) >= law_.upper_end()) return true;
  const Rational t = standardised(x);
  return t >= least_point && t <= greatest_point;
}

Rational Sampler::horizon() const { return law_.lower_end() + law_.beta() * Rational(greatest_point); }

double Sampler::bias() const {
  const auto n = static_cast<double>(law_.n());
  return n * (0x1p-39 + n * 0x1p-52);  // docs/reference/monte-carlo.md, "Rounding"
}

Sums Sampler::long_sums(const Sample& sample, std::uint64_t block) const {
  // A large n leaves few blocks, so the spare threads share the terms of each.
  const auto threads = static_cast<unsigned>(sample.threads / divided_rounding_up(sample.size, lanes));
  std::vector<Sums> parts(parts_of_long_sum);
  batch::parallel_for(parts.size(), std::max(threads, 1U), [&](std::uint64_t part) {
    const std::uint64_t end = law_.n() * (part + 1) / parts.size();
    for (std::uint64_t first = law_.n() * part / parts.size(); first < end; first += terms_between_pauses) {
      sample.stop.check();
      kernel_.add_terms(recipe_, {sample.seed, block, first, std::min(end, first + terms_between_pauses)},
                        parts[part]);
    }
  });
  Sums sums;
  for (const Sums& part : parts) {
    for (std::size_t i = 0; i < lanes; ++i) {
      sums.censored[i] += part.censored[i];
      sums.rest[i] += part.rest[i];
    }
  }
  return sums;
}

Sums Sampler::draw_block(const Sample& sample, std::uint64_t block) const {
  Sums sums;
  if (law_.n() <= terms_between_pauses) {
    kernel_.add_terms(recipe_, {sample.seed, block, 0, law_.n()}, sums);
  } else {
    sums = long_sums(sample, block);
  }
  for (std::uint64_t spare = sample.size - block * lanes; spare < lanes; ++spare) {
    sums.rest[spare] = sums.censored[spare] = NAN;
  }
  return sums;
}

Threshold Sampler::threshold_at(const Rational& x) const {
  if (x <= law_.lower_end()) return {0, -1};
  const Rational t = standardised(x);
  if (law_.model() != Model::censored) return {0, nearest_double(t)};
  const Integer cells(t / cell_width_);
  return {nearest_double(Rational(cells)), nearest_double(Rational(t - cells * cell_width_))};
}

Tally Sampler::tally(const Sample& sample, const std::vector<Rational>& points) const {
  std::vector<Threshold> thresholds;
  thresholds.reserve(points.size());
  for (const Rational& x : points) thresholds.push_back(threshold_at(x));
  const double width = std::min(nearest_double(cell_width_), 2 * greatest_point);
  const std::uint64_t blocks = divided_rounding_up(sample.size, lanes);
  const std::uint64_t blocks_per_task = divided_rounding_up(terms_between_pauses, law_.n());
  Tally total{std::vector<std::uint64_t>(points.size())};
  std::mutex mutex;
  batch::parallel_for(divided_rounding_up(blocks, blocks_per_task), sample.threads, [&](std::uint64_t task) {
    sample.stop.check();
    std::vector<Threshold> counted = thresholds;
    std::uint64_t at_upper_end = 0;
    const std::uint64_t last_block = std::min(blocks, (task + 1) * blocks_per_task);
    for (std::uint64_t block = task * blocks_per_task; block < last_block; ++block) {
      const Sums sums = draw_block(sample, block);
      kernel_.count_below(sums, width, counted);
      at_upper_end += std::count(sums.censored.begin(), sums.censored.end(), static_cast<double>(law_.n()));
    }
    const std::scoped_lock lock(mutex);
    for (std::size_t i = 0; i < points.size(); ++i) total.at_most[i] += counted[i].below;
    total.at_upper_end += at_upper_end;
  });
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (Number(points[i]) >= law_.upper_end()) total.at_most[i] = sample.size;
  }
  return total;
}

std::vector<Rational> Sampler::sorted_sums(const Sample& sample, int bits) const {
  std::vector<Sums> blocks(divided_rounding_up(sample.size, lanes));
  batch::parallel_for(blocks.size(), sample.threads,
                      [&](std::uint64_t block) { blocks[block] = draw_block(sample, block); });
  std::vector<Rational> sums;
  for (std::uint64_t i = 0; i < sample.size; ++i) {
    const double rest = blocks[i / lanes].rest[i % lanes];
    if (!std::isnormal(rest)) continue;
    const int unit = std::ilogb(rest) + 1 - bits;
    const Rational t = Rational(blocks[i / lanes].censored[i % lanes]) * cell_width_ +
                       Rational(std::ldexp(std::floor(std::ldexp(rest, -unit)), unit));
    const Rational x = law_.lower_end() + law_.beta() * t;
    if (resolves(x)) sums.push_back(x);
  }
  std::sort(sums.begin(), sums.end());
  return sums;
}

}  // namespace paretosum::crosscheck
